import middy from '@middy/core';
import { gate, validateRequest } from 'lambda-gate/middy';
import { invoke } from 'lambda-gate/testing';
import * as v from 'valibot';
import { describe, expect, test } from 'vitest';
import { api } from '../../support/ways.ts';

const body = v.object({ name: v.pipe(v.string(), v.trim()) });
const text = '{ "name": " a ", "more": 1 }';

test('under gate, event.body is validated, and event.rawBody holds the bytes', async () => {
  const handler = middy((event) => [event.body, event.valid, event.rawBody.toString()]).use(gate({ body }));
  expect((await invoke(handler, { body: Buffer.from(text) })).body.data).toEqual([
    { name: 'a' },
    { body: { name: 'a' } },
    text,
  ]);
});

test('a thenable is awaited under api and gate too', async () => {
  // biome-ignore lint/suspicious/noThenProperty: a thenable is the point
  const run = () => ({ then: (resolve) => resolve('done') });
  for (const handler of [api({}, run), middy(run).use(gate({}))])
    expect((await invoke(handler)).body.data).toBe('done');
});

describe('a chain with several contracts', () => {
  const caller = { auth: () => ({ id: 7 }), query: v.object({ n: v.number() }) };
  const seenBy = async (...chain) => {
    const handler = middy((event) => [event.body, event.valid, event.rawBody.toString()]).use(chain);
    return (await invoke(handler, { url: '/?n=1', body: Buffer.from(text) })).body.data;
  };

  test.each([
    ['the caller first', () => [validateRequest(caller), gate({ body })]],
    ['the body first', () => [validateRequest({ body }), gate(caller)]],
    ['one in `use`', () => gate({ body, use: [validateRequest(caller)] })],
    ['the body twice', () => [validateRequest({ ...caller, body: v.looseObject({}) }), gate({ body })]],
  ])('gives the handler the parts of each, and the bytes: %s', async (_, chain) => {
    const valid = { user: { id: 7 }, query: { n: 1 }, body: { name: 'a' } };
    expect(await seenBy(...chain())).toEqual([valid.body, valid, text]);
  });

  test('takes nothing from one that only watches', async () => {
    const [, valid] = await seenBy(validateRequest({ ...caller, enforce: false }), gate({ body }));
    expect(valid).toEqual({ body: { name: 'a' } });
  });
});
