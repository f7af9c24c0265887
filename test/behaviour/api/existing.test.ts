// What an existing handler sees, and what becomes of what it returns.

import middy from '@middy/core';
import { defineGroups } from 'lambda-gate';
import { invoke } from 'lambda-gate/testing';
import * as v from 'valibot';
import { expect, test } from 'vitest';
import { api, brief, sleep, ways } from '../../support/ways.ts';

test('a null in a field that the group lacks is refused only where the handler reads the raw text', async () => {
  const g = defineGroups({ member: {}, admin: {} });
  const contract = {
    groups: g,
    group: 'member',
    blankAsAbsent: true,
    body: v.object({ role: g.field({ admin: v.string() }) }),
  };
  for (const role of [null, ' ']) {
    const send = (way) =>
      invoke(
        ways[way](contract, () => 1),
        { body: { role } },
      );
    expect([(await send('api')).status, (await send('gate')).status]).toEqual([200, 200]);
    expect(brief((await send('api.wrap')).body.errors)).toEqual(['role not_allowed']);
  }
});

test.each([
  ['returns a timer and calls back later', (_event, _context, callback) => setTimeout(callback, 5, null, 'done')],
  ['is async and calls back first', async (_event, _context, callback) => callback(undefined, 'done')],
  ['is async and ignores its callback', async (_event, _context, _callback) => 'done'],
  ['calls back twice', (_event, _context, callback) => [callback(null, 'done'), callback(new Error('late'))]],
  ['is synchronous', () => 'done'],
  // biome-ignore lint/suspicious/noThenProperty: a thenable is the point
  ['returns a thenable', () => ({ then: (resolve) => resolve('done') })],
  ['is a Middy handler', middy(() => sleep(1).then(() => 'done'))],
])('api.wrap takes a handler that %s', async (_, existing) => {
  const handler = api.wrap({}, existing);
  expect((await invoke(handler)).body.data).toBe('done');
  expect(handler.length, 'Lambda refuses a handler with three parameters').toBe(2);
});
