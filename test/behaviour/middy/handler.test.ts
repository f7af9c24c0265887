// Other Middy middlewares beside ours, with the real packages.
import { gunzipSync } from 'node:zlib';
import { Logger } from '@aws-lambda-powertools/logger';
import { injectLambdaContext } from '@aws-lambda-powertools/logger/middleware';
import middy from '@middy/core';
import httpContentEncoding from '@middy/http-content-encoding';
import httpContentNegotiation from '@middy/http-content-negotiation';
import httpCors from '@middy/http-cors';
import httpEventNormalizer from '@middy/http-event-normalizer';
import httpHeaderNormalizer from '@middy/http-header-normalizer';
import httpSecurityHeaders from '@middy/http-security-headers';
import { createApi, Problem, respond } from 'lambda-gate';
import { gate } from 'lambda-gate/middy';
import { httpEvent, invoke } from 'lambda-gate/testing';
import * as v from 'valibot';
import { describe, expect, test, vi } from 'vitest';
import { api, circular, endingIn, fakeLogger, SOURCES, ways } from '../../support/ways.ts';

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

  test('http-cors before gate, in a chain, marks a success and a problem', async () => {
    const handler = middy(() => 1)
      .use(httpCors({ origins: [origin] }))
      .use(gate({ body }));
    for (const sent of [{ n: 1 }, {}]) {
      expect(
        (await invoke(handler, { source, body: sent, headers: { Origin: origin } })).headers[
          'access-control-allow-origin'
        ],
      ).toBe(origin);
    }
  });

  test.each([
    ['http-header-normalizer', () => httpHeaderNormalizer()],
    ['http-header-normalizer, canonical', () => httpHeaderNormalizer({ canonical: true })],
    ['http-event-normalizer', () => httpEventNormalizer()],
  ])('%s changes nothing that a handler sees', async (_, middleware) => {
    const contract = { body, query: v.object({ a: v.string() }), headers: v.object({ 'x-b': v.number() }) };
    const run = ({ body, query, headers }) => [body, query, headers];
    const request = { source, url: '/?a=%2541', headers: { 'X-B': '2' }, body: Buffer.from('{"n":1}') };
    for (const handler of [
      api({ ...contract, use: [middleware()] }, run),
      middy((event) => run(event.valid)).use([middleware(), gate(contract)]),
    ]) {
      expect((await invoke(handler, request)).body.data).toEqual([{ n: 1 }, { a: '%41' }, { 'x-b': 2 }]);
    }
  });

  test('http-security-headers marks a success and a problem', async () => {
    const handler = api({ body, use: [httpSecurityHeaders()] }, () => 1);
    for (const sent of [{ n: 1 }, {}])
      expect((await invoke(handler, { source, body: sent })).headers['x-content-type-options']).toBe('nosniff');
  });

  test('http-content-encoding compresses the finished answer, even one too large to send plain', async () => {
    const negotiation = httpContentNegotiation({
      availableEncodings: ['gzip'],
      parseCharsets: false,
      parseLanguages: false,
      parseMediaTypes: false,
    });
    const text = 'x'.repeat(2 ** 20);
    const handler = api({ use: [httpHeaderNormalizer(), negotiation, httpContentEncoding()] }, () => text);
    const answer = await invoke(handler, { source, headers: { 'Accept-Encoding': 'gzip' } });
    expect(answer.headers['content-encoding']).toBe('gzip');
    expect(JSON.parse(gunzipSync(answer.body)).data).toHaveLength(text.length);
  });
});

test('http-event-normalizer takes an empty fixture', async () => {
  expect((await api({ use: [httpEventNormalizer()] }, () => 1)('')).statusCode).toBe(200);
});

test("Powertools' logger writes a 500 as one line with the invocation's context, and no request of an HTTP client", async () => {
  const lines = [];
  vi.spyOn(process.stderr, 'write').mockImplementation((line) => lines.push(line));
  const logger = new Logger({ serviceName: 'shop' });
  const error = Object.assign(new Error('failed\nline', { cause: new Error('root') }), {
    config: { headers: { Authorization: 'secret' } },
  });
  await invoke(
    api({ logger, use: [injectLambdaContext(logger)] }, () => Promise.reject(error)),
    {},
    { awsRequestId: 'r1' },
  );

  expect(lines).toEqual([expect.stringMatching(/^[^\n]*\n$/)]);
  expect(JSON.parse(lines[0])).toMatchObject({
    level: 'ERROR',
    function_request_id: 'r1',
    err: { message: 'failed\nline', cause: { message: 'root' } },
  });
  expect(lines[0]).not.toContain('secret');
});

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

  test('find nothing of ours in request.internal', async () => {
    const handler = api({}, () => 1).after((request) => ({ statusCode: 200, body: JSON.stringify(request.internal) }));
    expect((await invoke(handler)).body).toEqual({});
  });

  test('may answer an event that is not HTTP, such as a warm-up', async () => {
    expect(await api({}, vi.fn()).before(() => 'warm')({ source: 'warm-up' })).toBe('warm');
  });

  test("before gate in a chain see and change ALB's multi-value headers", async () => {
    const replace = { after: ({ response }) => void Object.assign(response, { multiValueHeaders: { A: ['1'] } }) };
    const add = { after: ({ response }) => void Object.assign(response.multiValueHeaders, { B: ['2'] }) };
    const own = respond(1, { headers: { 'Access-Control-Allow-Origin': origin } });
    const handler = middy(() => own).use([httpCors({ origin: '*' }), add, replace, gate({})]);
    expect((await invoke(handler, { source: 'alb-multi' })).headers).toEqual({
      a: '1',
      b: '2',
      vary: 'Origin',
      'access-control-allow-origin': origin,
      'content-type': 'application/json',
    });
  });
});
