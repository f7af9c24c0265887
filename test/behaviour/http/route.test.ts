import { invoke } from 'lambda-gate/testing';
import { expect, test, vi } from 'vitest';
import { api } from '../../support/ways.ts';

test('a route fills the path behind a catch-all, and leaves it where it does not match', async () => {
  const handler = api({ route: 'GET /files/{key+}' }, ({ path }) => path);
  expect((await invoke(handler, { url: '/files/a/b%20c/%ZZ', pathParameters: { proxy: 'x' } })).body.data).toEqual({
    key: 'a/b%20c/%ZZ',
  });
  expect((await invoke(handler, { url: '/other', source: 'url' })).body.data).toEqual({});
});

test.each([
  ['a route with no method', () => api({ route: '/users' }, vi.fn()), /like "GET \/users\/\{id\}"/],
  ["a route in Express's style", () => api({ route: 'GET /users/:id' }, vi.fn()), /not a route/],
  ['a parameter used twice', () => api({ route: 'GET /{id}/{id}' }, vi.fn()), /not a route/],
  ['a rest that is not last', () => api({ route: 'GET /{all+}/a' }, vi.fn()), /not a route/],
])('%s throws at once, naming the fix', (_, define, message) => {
  expect(define).toThrow(message);
});
