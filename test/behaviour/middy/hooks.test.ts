import middy from '@middy/core';
import { gate } from 'lambda-gate/middy';
import { invoke } from 'lambda-gate/testing';
import * as v from 'valibot';
import { expect, test } from 'vitest';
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
