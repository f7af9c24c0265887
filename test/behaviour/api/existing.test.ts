// What an existing handler sees, and what becomes of what it returns.
import middy from '@middy/core';
import httpErrorHandler from '@middy/http-error-handler';
import httpJsonBodyParser from '@middy/http-json-body-parser';
import { createApi, defineGroups } from 'lambda-gate';
import { gate, problemDetails, validateRequest, wrapResponse } from 'lambda-gate/middy';
import { httpEvent, invoke } from 'lambda-gate/testing';
import * as v from 'valibot';
import { describe, expect, test, vi } from 'vitest';
import { api, brief, fakeLogger, sleep, ways } from '../../support/ways.ts';

const body = v.object({ name: v.pipe(v.string(), v.trim()) });
const text = '{ "name": " a ", "more": 1 }';

test('under api.wrap, the event is as it came, with the validated parts beside it', async () => {
  const existing = vi.fn(async () => 1);
  const [event, context] = [httpEvent({ body: text }), { awsRequestId: 'r1' }];
  await api.wrap({ body }, existing)(event, context);
  expect(existing.mock.calls[0].slice(0, 2)).toEqual([{ ...event, valid: { body: { name: 'a' } } }, context]);
});

test('under gate, event.body is validated, and event.rawBody holds the bytes', async () => {
  const handler = middy((event) => [event.body, event.valid, event.rawBody.toString()]).use(gate({ body }));
  expect((await invoke(handler, { body: Buffer.from(text) })).body.data).toEqual([
    { name: 'a' },
    { body: { name: 'a' } },
    text,
  ]);
});

test('a body that an earlier middleware has parsed is taken as it is', async () => {
  const handler = middy((event) => event.body).use([httpJsonBodyParser(), gate({ body })]);
  expect((await invoke(handler, { body: { name: ' a ' } })).body.data).toEqual({ name: 'a' });
});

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

test('a thenable is awaited under api and gate too', async () => {
  // biome-ignore lint/suspicious/noThenProperty: a thenable is the point
  const run = () => ({ then: (resolve) => resolve('done') });
  for (const handler of [api({}, run), middy(run).use(gate({}))])
    expect((await invoke(handler)).body.data).toBe('done');
});

test('under api, an object with a statusCode is data', async () => {
  const stored = { statusCode: 302, headers: { Location: 'https://example.com' } };
  expect(await invoke(api({}, () => stored))).toMatchObject({ status: 200, body: { data: stored } });
});

describe.each(['api.wrap', 'gate'])('under %s, a Lambda response', (way) => {
  const answer = (result, contract = {}) => ways[way](contract, () => result)(httpEvent(), {});

  test.each([
    [{ statusCode: 200, body: '{"a":1}' }],
    [{ statusCode: 404, headers: { 'x-a': 1 }, body: 'gone' }],
    [{ statusCode: 204 }],
    [{ statusCode: 200, body: null }],
    [{ statusCode: 200, body: 'AAE=', isBase64Encoded: true }],
    [{ statusCode: 200, multiValueHeaders: { 'Set-Cookie': ['a=1'], Link: ['<a>', '<b>'] }, body: '' }],
  ])('%j passes untouched', async (response) => {
    expect(await answer(response, { status: 201, response: v.never() })).toStrictEqual(response);
  });

  test.each([[{ statusCode: '403', body: 'no' }], [{ statusCode: 403, body: 'no', message: 'stray' }]])(
    '%j stays as it is in the first step of adoption',
    async (response) => {
      expect(await answer(response, { envelope: false, handleErrors: false })).toEqual(response);
    },
  );

  test('is rewrapped without rounding its integers', async () => {
    const { body } = await answer(
      { statusCode: 200, body: '{"id":1234567890123456789}' },
      { envelope: { rewrap: true } },
    );
    expect(body).toBe('{"code":0,"message":"OK","data":{"id":1234567890123456789}}');
  });

  test('with bytes is sent as base64', async () => {
    expect(await answer({ statusCode: 200, body: Buffer.of(0, 1) })).toEqual({
      statusCode: 200,
      body: 'AAE=',
      isBase64Encoded: true,
    });
  });

  test('with an object keeps its status and headers, and is wrapped', async () => {
    const response = { statusCode: 201, headers: { 'X-A': '1', 'Content-Length': '3' }, body: { a: 1, b: 2 } };
    expect(await answer(response, { response: v.object({ a: v.number() }) })).toEqual({
      statusCode: 201,
      headers: { 'Content-Type': 'application/json', 'X-A': '1' },
      body: '{"code":0,"message":"OK","data":{"a":1}}',
    });
    expect((await answer({ statusCode: 409, body: { a: 1 } })).body).toBe('{"a":1}');
  });

  test.each([
    [
      'JSON text',
      { statusCode: 200, body: '{"at":"2026-01-02T00:00:00.000Z","b":2}' },
      '{"code":0,"message":"OK","data":{"at":"2026-01-02T00:00:00.000Z"}}',
    ],
    ['an error', { statusCode: 400, body: '{"b":2}' }, '{"b":2}'],
    ['other text', { statusCode: 200, body: 'ok' }, 'ok'],
    ['text of another type', { statusCode: 200, headers: { 'content-type': 'text/plain' }, body: '12' }, '12'],
  ])('with %s is rewrapped only if it is 2xx JSON', async (_, response, expected) => {
    expect((await answer(response, { envelope: { rewrap: true }, response: v.object({ at: v.date() }) })).body).toBe(
      expected,
    );
  });
});

describe('the middlewares singly', () => {
  test("validateRequest throws what Middy's own error handler can answer", async () => {
    const handler = middy(() => 1).use([httpErrorHandler({ logger: false }), validateRequest({ body })]);
    expect(await invoke(handler, { body: {} })).toMatchObject({ status: 400, body: 'The request has 1 error.' });
  });

  test("wrapResponse leaves another event's result alone", async () => {
    expect(await middy(() => ({ batchItemFailures: [] })).use(wrapResponse())({ Records: [] }, {})).toEqual({
      batchItemFailures: [],
    });
  });

  test("problemDetails throws another event's error past an outer error handler", async () => {
    const error = new Error('failed');
    const handler = middy(() => Promise.reject(error)).use([httpErrorHandler({ logger: false }), problemDetails()]);
    await expect(handler({ Records: [] }, {})).rejects.toBe(error);
  });

  test('problemDetails leaves an answer that an inner middleware has given', async () => {
    const inner = { onError: (request) => void Object.assign(request, { response: { statusCode: 418 } }) };
    const handler = middy(() => Promise.reject(new Error('failed'))).use([problemDetails(), inner]);
    expect(await handler(httpEvent(), {})).toEqual({ statusCode: 418 });
  });
});

describe('the handler of api', () => {
  test('gets the invocation, and the parts without a schema as text', async () => {
    const handler = api(
      { route: 'POST /users/{id}' },
      ({ path, query, headers, cookies, rawBody, body, requestId, locale, signal, event, context }) => ({
        parts: [path, query, headers['x-a'], cookies, String(rawBody), body],
        more: [requestId, locale, signal.aborted, event.httpMethod, context.functionName],
      }),
    );
    const request = {
      url: '/users/7?a=1&a=2',
      headers: { 'X-A': 'b', Cookie: 'c=d' },
      body: 'raw',
      source: 'alb-multi',
    };
    expect((await invoke(handler, request, { awsRequestId: 'r1' })).body.data).toEqual({
      parts: [{ id: '7' }, { a: ['1', '2'] }, 'b', { c: 'd' }, 'raw', null],
      more: ['r1', 'en', false, 'POST', 'test'],
    });
  });

  test('has its signal aborted with the 504', async () => {
    const seen = [];
    const handler = createApi({ logger: fakeLogger() })({}, (input) =>
      sleep(40).then(() => seen.push(input.signal.aborted)),
    );
    const early = createApi({ logger: fakeLogger() })(
      {},
      ({ signal }) => new Promise(() => signal.addEventListener('abort', () => seen.push('event'))),
    );
    for (const each of [early, handler])
      expect((await invoke(each, {}, { getRemainingTimeInMillis: () => 1 })).status).toBe(504);
    await vi.waitFor(() => expect(seen).toEqual(['event', true]));
  });

  test('does not run after its rules have timed out', async () => {
    const [run, second] = [vi.fn(), vi.fn(async () => true)];
    const query = v.pipeAsync(
      v.object({}),
      v.checkAsync(() => sleep(30).then(() => true)),
      v.checkAsync(second),
    );
    expect(
      (await invoke(api({ query, logger: fakeLogger() }, run), {}, { getRemainingTimeInMillis: () => 1 })).status,
    ).toBe(504);
    await sleep(60);
    expect([run.mock.calls, second.mock.calls]).toEqual([[], []]);
  });

  test('can be called with no context', async () => {
    expect((await api({}, async () => 1)(httpEvent())).statusCode).toBe(200);
  });
});
