import fc from 'fast-check';
import { invoke } from 'lambda-gate/testing';
import * as v from 'valibot';
import { describe, expect, test } from 'vitest';
import { api, ways } from '../../support/ways.ts';

describe.each(['api', 'gate'])('through %s, broken JSON is found', (way) => {
  test.each([
    ['at a trailing comma', '{\n  "secret": 1,\n}', 3, 1],
    ['at one in a list', '[1, ]', 1, 5],
    ['at a missing comma', '{"a": [1]\r\n "b": 2}', 2, 2],
    ['at a single quote', "{'a': 1}", 1, 2],
    ['at a line break in a string', '["a\nb"]', 1, 4],
    ['at a wrong escape', '"\\u12G4"', 1, 2],
    ['at a leading zero', '[01]', 1, 3],
    ['at the wrong bracket', '[{"a":[]]', 1, 9],
    ['at text after the end', '{} x', 1, 4],
    ['at an early end', '{"a":', 1, 6],
  ])('%s', async (_, body, line, column) => {
    const answer = await invoke(
      ways[way]({ body: v.any() }, () => 1),
      { body },
    );
    expect(answer.body.detail).toBe(
      `The body is not valid JSON. The first error is at line ${line}, column ${column}.`,
    );
  });
});

test("an old handler's text is taken for JSON exactly when JSON.parse takes it", async () => {
  const pieces = fc.constantFrom(...'{}[]:,"\\ \n\t-+.eE019', 'null', 'true', '"a"', '\\u00e9', '{"a":', '\0');
  const texts = fc.oneof(
    fc.json(),
    fc.array(pieces, { maxLength: 7 }).map((list) => list.join('')),
  );
  const property = fc.asyncProperty(texts, async (text) => {
    const { body } = await api.wrap({ envelope: { rewrap: true } }, async () => ({ statusCode: 200, body: text }))({});
    const isJson = await Promise.try(() => JSON.parse(text)).then(
      () => true,
      () => false,
    );
    expect(body !== text).toBe(isJson);
  });
  await fc.assert(property, { seed: 1, numRuns: 1000 });
});
