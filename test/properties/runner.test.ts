import fc from 'fast-check';
import { validate, validateAsync } from 'lambda-gate';
import * as v from 'valibot';
import { expect, test } from 'vitest';
import { compiler } from '../../src/validation/compiler.ts';
import { byValibot, schemaWithValues } from './schemas.ts';
import { runs } from './settings.ts';

const cases = schemaWithValues.chain(({ schema, values }) =>
  fc.tuple(fc.constant(schema), fc.array(values, { minLength: 4, maxLength: 4 })),
);

const keyOrder = ({ output }) => JSON.stringify(output, (_, item) => (typeof item === 'bigint' ? 0 : item));

test('the compiler, the runner and valibot give the same verdict and output', () => {
  const count = { valid: 0, invalid: 0, skipped: 0 };
  fc.assert(
    fc.property(cases, fc.constantFrom(false, 'field', true), ([schema, values], failFast) => {
      const resultsAt = (heat) => {
        compiler.heat = heat;
        return values.map((value) => validate(schema, value, { failFast }));
      };
      const [walked, compiled] = [resultsAt(Infinity), resultsAt(0)];
      expect(compiled).toStrictEqual(walked);
      expect(compiled.map(keyOrder)).toEqual(walked.map(keyOrder));

      for (const [index, value] of values.entries()) {
        const [ours, theirs] = [walked[index], byValibot(schema, value)];
        count[ours.success ? 'valid' : 'invalid']++;
        if (theirs === undefined) count.skipped++;
        else
          expect([ours.success, ours.output]).toStrictEqual([
            theirs.success,
            theirs.success ? theirs.output : undefined,
          ]);
        if (!ours.success) expect(ours.errors.length).toBeGreaterThan(0);
      }
    }),
    runs(1500),
  );
  expect(Math.min(count.valid, count.invalid)).toBeGreaterThan((count.valid + count.invalid) / 4);
  expect(count.skipped).toBeLessThan(count.valid / 20);
});

test('an async rule before every item changes neither verdict, output nor errors', async () => {
  const wait = v.checkAsync(async () => true);
  await fc.assert(
    fc.asyncProperty(cases, fc.constantFrom(false, 'field', true), async ([schema, values], failFast) => {
      const [plain, waiting] = [schema, v.pipeAsync(v.unknown(), wait, schema)].map((item) =>
        v.object({ list: v.array(item) }),
      );
      expect(await validateAsync(waiting, { list: values }, { failFast })).toStrictEqual(
        validate(plain, { list: values }, { failFast }),
      );
    }),
    runs(300),
  );
});
