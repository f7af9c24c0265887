import { validate, validateAsync } from 'lambda-gate';
import { invoke } from 'lambda-gate/testing';
import * as v from 'valibot';
import { describe, expect, test, vi } from 'vitest';
import { errorsOf, send } from '../../support/schemas.ts';
import { api } from '../../support/ways.ts';

describe('a recursive union', () => {
  const nested = (depth, leaf) => Array.from({ length: depth }).reduce((inner) => ({ next: inner, b: 1 }), leaf);
  const options = (next) =>
    v.union([v.null(), v.object({ next: next(), a: v.number() }), v.object({ next: next(), b: v.number() })]);

  const Shared = options(() => v.lazy(() => Shared));
  const Rebuilt = v.lazy(() => options(() => Rebuilt));
  const Reading = v.lazy((_input) => options(() => Reading));
  const fresh = () => v.lazy(() => options(fresh));

  test.each([
    ['of one schema', Shared],
    ['that its getter rebuilds', Rebuilt],
    ['whose getter reads the input', Reading],
  ])('%s is judged at a depth of 100', (_, schema) => {
    expect(validate(schema, nested(100, null)).output).toEqual(nested(100, null));
    expect(errorsOf(schema, nested(100, 1))).toEqual([`${Array(100).fill('next').join('.')} union`]);
  });

  test('that is new at every level is judged while that is cheap, and refused past that', async () => {
    expect(validate(fresh(), nested(5, null)).success).toBe(true);
    expect(validate(fresh(), nested(100, null)).errors).toMatchObject([{ rule: 'too_complex' }]);
    const afterAWait = v.pipeAsync(
      v.any(),
      v.checkAsync(async () => true),
      fresh(),
    );
    expect((await validateAsync(afterAWait, nested(100, null))).errors).toMatchObject([{ rule: 'too_complex' }]);
  });

  test('whose options each have a getter of their own is not refused for its size', () => {
    const Block = v.union(
      Array.from({ length: 40 }, (_, type) =>
        v.object({ type: v.literal(type), children: v.lazy(() => v.array(Block)) }),
      ),
    );
    expect(
      validate(v.array(Block), Array(200).fill({ type: 39, children: [{ type: 39, children: [] }] })).success,
    ).toBe(true);
  });

  test('is judged at a depth of 100 in a query too', async () => {
    const url = `/?a${'[next]'.repeat(100)}[b]=1`;
    const { body } = await invoke(api({ query: v.object({ a: Shared }) }, vi.fn()), { url });
    expect(body.errors[0].field).toBe(`a${'.next'.repeat(101)}`);
  });

  test('that is too deep for the stack, in JSON inside a text, is a 400', async () => {
    const text = `${'{"b":1,"next":'.repeat(5000)}null${'}'.repeat(5000)}`;
    expect(await send({ body: v.pipe(v.string(), v.parseJson(), Shared) }, JSON.stringify(text))).toMatchObject({
      status: 400,
      errors: [{ rule: 'too_complex' }],
    });
  });

  test('with many options is not refused for its size', () => {
    const Expression = v.union([
      v.number(),
      ...Array.from({ length: 30 }, (_, op) => v.object({ left: v.lazy(() => Expression), op: v.literal(op) })),
    ]);
    expect(validate(v.array(Expression), Array(300).fill({ left: { left: 1, op: 29 }, op: 29 })).success).toBe(true);
  });
});
