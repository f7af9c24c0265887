import { invoke } from 'lambda-gate/testing';
import { expect, test, vi } from 'vitest';
import { api } from '../../support/ways.ts';

test('an unknown key in a test request is a warning that lists the known ones', async () => {
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
  const handler = api({}, () => 1);
  await invoke(handler, {
    method: 'PUT',
    url: '/',
    pathParameters: {},
    headers: {},
    body: 1,
    source: 'rest',
    user: 1,
    deps: 1,
  });
  expect(warn).not.toHaveBeenCalled();
  expect((await invoke(handler, { query: { a: 1 } })).status).toBe(200);
  expect(warn.mock.calls).toEqual([[expect.stringMatching(/no member "query".*method, url, pathParameters/)]]);
});
