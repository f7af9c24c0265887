import fc from 'fast-check';
import { sqs } from 'lambda-gate/events';
import { multipart } from 'lambda-gate/files';
import { invoke } from 'lambda-gate/testing';
import * as v from 'valibot';
import { beforeEach, describe, expect, test } from 'vitest';
import { mayHaveEscapedKey, parseByTokens } from '../../../src/basics/json-parser.ts';
import { rawForm } from '../../support/multipart.ts';
import { api, ways } from '../../support/ways.ts';

// While these are alive, Node 24's own parser takes any escaped key of one character in that position for a backslash.
const earlier: unknown[] = [];
beforeEach(() => {
  earlier.push(JSON.parse(String.raw`{"first":1,"\\":2}`), JSON.parse(String.raw`{"first":1,"\\":1e30}`));
});

const SENT = String.raw`{"first":1,"\u540d":2}`;
const MEANT = { first: 1, 名: 2 };
const Model = v.object({ first: v.number(), 名: v.optional(v.number()) });

describe.each(Object.entries(ways))('through %s, an escaped key', (_name, define) => {
  async function bodyOf(contract, request) {
    let seen = {};
    const { body } = await invoke(
      define(contract, (input) => {
        seen = input.body;
      }),
      request,
    );
    return body.code === 0 ? seen : body.detail;
  }

  test('is not taken for the key of an earlier request', async () => {
    expect(await bodyOf({ body: Model }, { body: SENT })).toEqual(MEANT);
    expect(await bodyOf({ body: v.any() }, { body: `[{"a":${SENT}}]` })).toEqual([{ a: MEANT }]);
  });

  test('is right in a JSON part', async () => {
    const request = rawForm(['name="x"\r\nContent-Type: application/json', SENT]);
    expect(await bodyOf({ body: v.object({ x: Model }), consumes: [multipart()] }, request)).toEqual({ x: MEANT });
  });

  test('leads to the digits of a long integer', async () => {
    const body = String.raw`{"first":1,"\n":7212345678901234567}`;
    const read = await bodyOf({ body: v.record(v.string(), v.bigint()) }, { body });
    expect(read).toEqual({ first: 1n, '\n': 7212345678901234567n });
  });

  test.each([
    [String.raw`{"\n":1,}`, 'The body is not valid JSON. The first error is at line 1, column 9.'],
    [String.raw`{"\n":{"__proto__":{}}}`, 'The request has the forbidden key "__proto__".'],
    [String.raw`{"\n":${'['.repeat(50_000)}${']'.repeat(50_000)}}`, expect.stringContaining('limits.depth')],
  ])('does not get a bad body past the checks: %#', async (body, detail) => {
    expect(await bodyOf({ body: v.any() }, { body })).toEqual(detail);
  });
});

test('an escaped key is right in a message', async () => {
  const seen: unknown[] = [];
  const Records = [{ eventSource: 'aws:sqs', messageId: '1', body: SENT }];
  await sqs({ body: Model }, ({ body }) => seen.push(body))({ Records });
  expect(seen).toEqual([MEANT]);
});

test("an escaped key is right in a handler's own JSON", async () => {
  const contract = { response: Model, envelope: { rewrap: true } };
  const { body } = await invoke(api.wrap(contract, async () => ({ statusCode: 200, body: SENT })));
  expect(body.data).toEqual(MEANT);
  expect((await invoke(api({ response: Model }, () => new Response(SENT)))).body).toBe(JSON.stringify(MEANT));
});

test.each([
  [String.raw`{"a\"b":1}`, true],
  [String.raw`{"\"":1}`, true],
  [String.raw`{"\\" :1}`, true],
  [String.raw`{"\u00e4\u00e4bc"${'\n'}:1}`, true],
  [String.raw`{"a":"\n","b":"\\"}`, false],
  [String.raw`{"a":"{\"b\":1}"}`, false],
  ['{"a":1}', false],
])('whether %s has an escaped key: %s', (text, expected) => {
  expect(mayHaveEscapedKey(text)).toBe(expected);
});

test('any value comes back from its tokens', () => {
  fc.assert(
    fc.property(fc.jsonValue({ stringUnit: 'binary' }), fc.constantFrom(0, 2), (value, indent) => {
      const text = JSON.stringify(value, null, indent);
      expect(JSON.stringify(parseByTokens(text), null, indent)).toBe(text);
    }),
    { seed: 1, numRuns: 500 },
  );
});

test('of two spellings of a key, the last gives the value and the first the position', () => {
  const parsed = parseByTokens(String.raw`{"a":1,"b":-0,"\u0061":3}`);
  expect(Object.entries(parsed)).toEqual([
    ['a', 3],
    ['b', -0],
  ]);
});
