import { createApi, Problem } from 'lambda-gate';
import { invoke } from 'lambda-gate/testing';
import * as v from 'valibot';
import { describe, expect, test, vi } from 'vitest';
import { api, fakeLogger } from '../../support/ways.ts';

describe("a user's middlewares", () => {
  test('run outside ours, however they were added, and see the finished response and the original error', async () => {
    const seen = [];
    const spy = (name) => ({
      before: () => void seen.push(`${name} before`),
      after: ({ response }) => void seen.push(`${name} after ${response.body}`),
      onError: ({ response, error }) => void seen.push(`${name} onError ${response.statusCode} ${error.message}`),
    });
    const query = v.pipe(
      v.any(),
      v.check(() => seen.push('validation') > 0),
    );
    const handler = createApi({ use: [spy('settings')], envelope: false, logger: fakeLogger() })
      .extend({ use: [spy('extend')] })({ query }, ({ query }) =>
        query.fail ? Promise.reject(new Error('original')) : 1,
      )
      .use(spy('added'))
      .before(spy('inline').before);

    await invoke(handler);
    expect(seen.splice(0)).toEqual([
      'settings before',
      'extend before',
      'added before',
      'inline before',
      'validation',
      'added after 1',
      'extend after 1',
      'settings after 1',
    ]);
    await invoke(handler, { url: '/?fail=1' });
    expect(seen.slice(5)).toEqual([
      'added onError 500 original',
      'extend onError 500 original',
      'settings onError 500 original',
    ]);
  });

  test.each(['before', 'after'])('have what their %s hook throws made into a problem', async (hook) => {
    const handler = api({}, () => 1)[hook](() => Promise.reject(new Problem(429)));
    expect((await invoke(handler)).body).toMatchObject({ status: 429, title: 'Too Many Requests' });
  });

  test('find nothing of ours in request.internal', async () => {
    const handler = api({}, () => 1).after((request) => ({ statusCode: 200, body: JSON.stringify(request.internal) }));
    expect((await invoke(handler)).body).toEqual({});
  });

  test('may answer an event that is not HTTP, such as a warm-up', async () => {
    expect(await api({}, vi.fn()).before(() => 'warm')({ source: 'warm-up' })).toBe('warm');
  });
});
