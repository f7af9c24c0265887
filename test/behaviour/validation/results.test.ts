import { invoke } from 'lambda-gate/testing';
import * as v from 'valibot';
import { describe, expect, test } from 'vitest';
import { ways } from '../../support/ways.ts';

describe.each(Object.keys(ways))('through %s', (way) => {
  /** The data or the status, which must be the same cold and warm. */
  async function answerTo(schema, value) {
    const logger = { warn() {}, error() {} };
    const handler = ways[way]({ response: v.array(v.object({ a: schema })), logger }, () => [{ a: value }]);
    const answers = [];
    for (let call = 0; call < 3; call++) {
      const { body, status } = await invoke(handler, {});
      answers.push(status === 200 ? body.data[0].a : status);
    }
    expect(answers).toEqual(Array(3).fill(answers[0]));
    return answers[0];
  }
  const Counts = v.record(v.string(), v.number());

  test.each([
    ['a record', Counts],
    ['an object of optional fields', v.object({ n: v.optional(v.number()) })],
    ['a loose object', v.looseObject({})],
    ['a record in v.message', v.message(Counts, 'No.')],
  ])('a promise is not taken for %s', async (_, schema) => {
    expect(await answerTo(schema, Promise.resolve({ n: 1 }))).toBe(500);
    expect(await answerTo(schema, { n: 1 })).toEqual({ n: 1 });
  });

  test.each([new Headers({ n: '1' }), new URLSearchParams('n=1'), new Date(0), new Error('No.')])(
    'a record does not take %o for an empty one',
    async (value) => expect(await answerTo(Counts, value)).toBe(500),
  );

  test('a record takes a map, an empty object and an instance with keys', async () => {
    class Row {
      n = 1;
    }
    expect(await answerTo(Counts, new Map([['n', 1]]))).toEqual({ n: 1 });
    expect(await answerTo(Counts, {})).toEqual({});
    expect(await answerTo(Counts, new Row())).toEqual({ n: 1 });
  });

  test('an object reads the getters that it names', async () => {
    expect(await answerTo(v.object({ size: v.number() }), new Blob(['abc']))).toEqual({ size: 3 });
  });
});
