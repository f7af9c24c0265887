import { gzipSync } from 'node:zlib';
import { invoke } from 'lambda-gate/testing';
import * as v from 'valibot';
import { expect, test } from 'vitest';
import { api } from '../../support/ways.ts';

const encoded = (encoding, body) => ({ body, headers: { 'Content-Encoding': encoding, 'Content-Type': 'text/plain' } });
const lengthOf = (limits) => api({ consumes: ['text'], body: v.string(), limits }, ({ body }) => body.length);

test('the 415 for an unknown coding lists the known ones, and that for a type does not', async () => {
  const answer = await invoke(lengthOf(), encoded('zstd', Buffer.from('a')));
  expect([answer.status, answer.headers['accept-encoding']]).toEqual([415, 'gzip, deflate, br']);
  expect(Object.keys((await invoke(lengthOf(), { body: {} })).headers)).toEqual(['content-type']);
});

test.each([100, 512 * 1024, 600_000, 11_000_000])(
  'a packed body may have exactly %i bytes, if that is the limit',
  async (bodyBytes) => {
    const send = (size) => invoke(lengthOf({ bodyBytes }), encoded('gzip', gzipSync('a'.repeat(size))));
    expect([(await send(bodyBytes)).body.data, (await send(bodyBytes + 1)).status]).toEqual([bodyBytes, 413]);
  },
);
