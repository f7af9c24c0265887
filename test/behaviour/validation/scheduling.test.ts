import { validateAsync } from 'lambda-gate';
import * as v from 'valibot';
import { describe, expect, test } from 'vitest';
import { send } from '../../support/schemas.ts';
import { brief, fakeLogger, sleep } from '../../support/ways.ts';

describe('async rules', () => {
  function tracked(verdict = () => true) {
    const state = { now: 0, most: 0, calls: 0 };
    state.rule = async (value) => {
      state.calls++;
      state.most = Math.max(state.most, ++state.now);
      await sleep(value % 3);
      state.now--;
      return verdict(value);
    };
    return state;
  }
  const numbers = Array.from({ length: 40 }, (_, index) => index);
  const list = (rule) => v.array(v.pipeAsync(v.number(), v.checkAsync(rule)));

  test.each([
    ['16 by default', {}, list, numbers, 16],
    ['as limits.concurrency says', { limits: { concurrency: 3 } }, list, numbers, 3],
    [
      'across nested lists',
      { limits: { concurrency: 3 } },
      (rule) => v.array(list(rule)),
      [numbers, numbers, numbers],
      3,
    ],
    ['in checkItemsAsync', {}, (rule) => v.pipeAsync(v.array(v.number()), v.checkItemsAsync(rule)), numbers, 16],
    ['one at a time under failFast', { failFast: true }, list, numbers, 1],
  ])('are in flight %s', async (_, contract, schema, value, most) => {
    const state = tracked();
    expect((await send({ ...contract, body: schema(state.rule) }, value)).data).toEqual(value);
    expect(state).toMatchObject({ most, calls: value.flat().length });
  });

  test('report in the order of the schema, whichever ends first', async () => {
    const { errors } = await validateAsync(list(tracked((n) => n > 2).rule), [2, 1, 0, 3]);
    expect(brief(errors)).toEqual(['[0] check', '[1] check', '[2] check']);
  });

  test('stop at the first error under failFast', async () => {
    const state = tracked((n) => n !== 4);
    expect(brief((await send({ body: list(state.rule), failFast: true }, numbers)).errors)).toEqual(['[4] check']);
    expect(state.calls).toBe(5);
  });

  test('that wait their turn do not start once one has thrown', async () => {
    const state = tracked(() => Promise.reject(new Error('down')));
    expect(
      (
        await send({ body: v.array(list(state.rule)), limits: { concurrency: 2 }, logger: fakeLogger() }, [
          numbers,
          numbers,
        ])
      ).status,
    ).toBe(500);
    await sleep(20);
    expect(state.calls).toBe(2);
  });

  test('may give a default, a fallback or a union its verdict', async () => {
    const schema = v.objectAsync({
      a: v.optionalAsync(v.number(), async () => 1),
      b: v.nullableAsync(v.number(), async () => 2),
      c: v.fallbackAsync(v.number(), async () => 3),
      d: v.unionAsync([
        v.customAsync(async () => false),
        v.pipeAsync(
          v.string(),
          v.transformAsync(async () => 4),
        ),
      ]),
    });
    expect((await validateAsync(schema, { b: null, d: '' })).output).toEqual({ a: 1, b: 2, c: 3, d: 4 });
  });
});
