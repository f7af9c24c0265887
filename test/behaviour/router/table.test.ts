import { router } from 'lambda-gate/router';
import { invoke } from 'lambda-gate/testing';
import { expect, test, vi } from 'vitest';
import { api } from '../../support/ways.ts';

const serving = (route) => api({ route }, ({ path }) => [route, path]);

test('a HEAD route wins over GET, in either order, and a method over ANY', async () => {
  const handlers = ['ANY /a', 'GET /a', 'HEAD /a'].map((route, index) => api({ route, status: 200 + index }, () => 1));
  for (const list of [handlers, handlers.toReversed()]) {
    const statusOf = async (method) => (await invoke(router(list), { method, url: '/a' })).status;
    expect([await statusOf('PUT'), await statusOf('GET'), await statusOf('HEAD')]).toEqual([200, 201, 202]);
  }
});

test.each([
  ['GET /a/{id}', 'HEAD /a/{key}'],
  ['GET /a/b', 'HEAD /a/b/'],
  ['GET /{path+}', 'HEAD /{rest+}'],
])('beside %s, HEAD goes to %s and meets its auth', async (get, head) => {
  const handlers = [api({ route: get }, () => 1), api({ route: head, auth: () => undefined }, () => 1)];
  for (const list of [handlers, handlers.toReversed()]) {
    const statusOf = async (method) => (await invoke(router(list), { method, url: '/a/b' })).status;
    expect([await statusOf('GET'), await statusOf('HEAD')]).toEqual([200, 401]);
  }
});

test.each([
  [
    'two handlers on one route',
    [serving('GET /a/{x}'), serving('GET /a/{y}/')],
    /"GET \/a\/\{x\}" and "GET \/a\/\{y\}\/"/,
  ],
  ['a handler with no route', [serving('GET /'), api({}, vi.fn())], /handler 2 .* has no route/],
  ['a plain function', [vi.fn()], /only handlers that api or api.wrap has made/],
])('%s is a mistake', (_, handlers, message) => {
  expect(() => router(handlers)).toThrow(message);
});
