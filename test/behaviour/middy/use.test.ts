import httpCors from '@middy/http-cors';
import { Problem } from 'lambda-gate';
import { httpEvent, invoke } from 'lambda-gate/testing';
import * as v from 'valibot';
import { describe, expect, test, vi } from 'vitest';
import { circular, endingIn, fakeLogger, SOURCES, ways } from '../../support/ways.ts';

const origin = 'https://app.example.com';
const cors = () => httpCors({ origins: [origin], disableBeforePreflightResponse: false, methods: 'POST' });
const body = v.object({ n: v.number() });

describe.each(SOURCES)('from %s', (source) => {
  describe.each(['api', 'api.wrap', 'gate'])('through %s, http-cors', (way) => {
    const send = (run, request, contract) =>
      invoke(
        ways[way]({ body, use: [cors()], logger: fakeLogger(), ...contract }, run),
        { source, ...request, headers: { Origin: origin, ...request.headers } },
        endingIn(80),
      );

    test.each([
      [200, () => 1, { body: { n: 1 } }],
      [400, () => 1, { body: {} }],
      [400, () => 1, { body: '{' }],
      [401, () => 1, {}, { auth: () => undefined }],
      [404, () => Promise.reject(new Problem(404)), { body: { n: 1 } }],
      [415, () => 1, { body: 'x', headers: { 'Content-Type': 'text/plain' } }],
      [500, () => Promise.reject(new Error('failed')), { body: { n: 1 } }],
      [500, circular, { body: { n: 1 } }],
      [504, () => new Promise(() => {}), { body: { n: 1 } }],
    ])('marks a %i', async (status, run, request, contract) => {
      expect(await send(run, request, contract)).toMatchObject({
        status,
        headers: { 'access-control-allow-origin': origin, 'content-type': expect.stringContaining('json') },
      });
    });

    test('answers a preflight before validation, in the shape of the source', async () => {
      const handler = ways[way]({ body, use: [cors()] }, vi.fn());
      const response = await handler(httpEvent({ source, method: 'OPTIONS', headers: { Origin: origin } }), {});
      const allowed =
        source === 'alb-multi'
          ? { multiValueHeaders: { 'Access-Control-Allow-Origin': [origin] } }
          : { headers: { 'Access-Control-Allow-Origin': origin } };
      expect(response).toMatchObject({ statusCode: 204, ...allowed });
      expect('statusDescription' in response).toBe(/^(alb|lattice)/.test(source));
    });
  });
});

describe("a user's middlewares", () => {
  describe.each(['api', 'gate'])("are followed by the source's shape through %s", (way) => {
    const withCookie = (response) => ({ statusCode: 200, ...response, cookies: ['a=1'] });

    test.each([
      ['a change', { after: (request) => void Object.assign(request, { response: withCookie(request.response) }) }],
      ['a returned answer', { after: (request) => withCookie(request.response) }],
      ['an early answer', { before: (request) => void Object.assign(request, { earlyResponse: withCookie() }) }],
    ])('after %s', async (_, middleware) => {
      const response = await ways[way]({ use: [middleware] }, () => 1)(httpEvent(), {});
      expect([response.multiValueHeaders, response.cookies]).toEqual([{ 'Set-Cookie': ['a=1'] }, undefined]);
    });
  });
});

describe('under gate, a middleware in `use`', () => {
  const answer = (middleware, run = () => 1) =>
    ways.gate({ use: [middleware], logger: fakeLogger() }, run)(httpEvent({ source: 'alb' }), {});

  test.each([
    ['before', () => 1],
    ['after', () => 1],
    ['onError', () => Promise.reject(new Problem(404))],
  ])("may answer early from its %s hook, and the answer takes the source's shape", async (hook, run) => {
    expect(await answer({ [hook]: async () => ({ statusCode: 202 }) }, run)).toMatchObject({
      statusDescription: '202 Accepted',
    });
  });

  test('may answer early with what is no response, which is left as it is', async () => {
    expect(await answer({ before: () => 'warm' })).toBe('warm');
  });

  test('may answer an event that is not HTTP with a response, which is left as it is', async () => {
    const handler = ways.gate({ use: [{ before: () => ({ statusCode: 200, cookies: ['a=1'] }) }] }, vi.fn());
    expect(await handler({ Records: [] }, {})).toEqual({ statusCode: 200, cookies: ['a=1'] });
  });
});
