// Under `enforce: false` with no `auth`, a wrapped handler cannot be told from the bare one.
import express from 'express';
import fc from 'fast-check';
import { defineGroups, Problem, respond } from 'lambda-gate';
import { httpEvent } from 'lambda-gate/testing';
import serverless from 'serverless-http';
import * as v from 'valibot';
import { describe, expect, test } from 'vitest';
import { fakeLogger, SOURCES, waysAround } from '../support/ways.ts';
import { runs } from './settings.ts';

const g = defineGroups({ create: {}, admin: {} });
const body = v.object({
  sku: v.pipe(v.string(), v.trim()),
  n: v.optional(v.number(), 1),
  role: g.field({ admin: v.string() }),
});
const failing = () => Promise.reject(new Error('broken'));

const contracts = fc.record(
  {
    groups: fc.constant(g),
    group: fc.constantFrom('create', { oneOf: ['create', 'admin'], pick: ({ body }) => body.group }),
    body: fc.constantFrom(
      body,
      v.optional(body),
      v.objectAsync({ sku: v.pipeAsync(v.string(), v.checkAsync(failing)) }),
    ),
    route: fc.constant('ANY /{id}'),
    query: fc.constant(v.object({ n: v.optional(v.number()) })),
    response: fc.constant(v.object({ id: v.number() })),
    status: fc.constant(201),
    consumes: fc.constant(['json', 'form']),
    strictContentType: fc.boolean(),
    handleErrors: fc.boolean(),
    envelope: fc.constantFrom(false, { rewrap: true }),
    errorFormat: fc.constant('envelope'),
    limits: fc.constant({ bodyBytes: 20, depth: 2 }),
    deps: fc.constantFrom(() => ({}), failing),
    check: fc.constantFrom(
      () => [],
      () => [{ in: 'body', message: 'no' }],
    ),
    onProblem: fc.constant(failing),
  },
  { requiredKeys: ['groups', 'group'] },
);

const requests = fc.record(
  {
    method: fc.constantFrom('GET', 'HEAD', 'POST', 'OPTIONS'),
    url: fc.constantFrom('/', '/orders', '/orders?n=1', '/orders?n=a&n=%ZZ', '/fail', '/bytes', '/a%20b/c'),
    headers: fc.record(
      {
        'Content-Type': fc.constantFrom('application/json', 'text/plain', 'application/x-www-form-urlencoded'),
        Cookie: fc.constant('a=1'),
        'Content-Encoding': fc.constant('gzip'),
      },
      { requiredKeys: [] },
    ),
    body: fc.oneof(
      fc.constantFrom({ sku: ' a ' }, { sku: 'a', group: 'admin', role: 'r' }, 'sku=a', '{'),
      fc.json(),
      fc.uint8Array(),
    ),
    source: fc.constantFrom(...SOURCES),
  },
  { requiredKeys: ['source'] },
);

const otherEvents = fc.oneof(
  fc.constantFrom(
    '',
    {},
    { source: 'warm-up' },
    { Records: [{ body: '{}' }] },
    { body: { sku: ' a ' } },
    { valid: true },
  ),
  fc.jsonValue(),
);
const events = fc.oneof({ weight: 3, arbitrary: requests.map(httpEvent) }, otherEvents);

const responses = fc.record(
  {
    statusCode: fc.constantFrom(200, 204, 404, '500'),
    headers: fc.constantFrom({}, { 'content-type': 'text/html', 'X-List': ['a', 'b'], 'X-Line': 'a\nb' }),
    multiValueHeaders: fc.constant({ 'Set-Cookie': ['a=1', 'b=2'] }),
    cookies: fc.constant(['a=1']),
    body: fc.oneof(fc.json(), fc.jsonValue(), fc.uint8Array()),
    stray: fc.constant(1),
  },
  { requiredKeys: ['statusCode'] },
);
const results = fc.oneof(responses, fc.anything({ withBigInt: true, withSet: true }), fc.constant(respond(1)));
const errors = fc.oneof(
  fc.constantFrom(new Error('x'), new Problem(404), { statusCode: 400, expose: true }),
  fc.anything(),
);

const settled = (promise) =>
  promise.then(
    (result) => ({ result }),
    (error) => ({ error }),
  );
const context = { awsRequestId: 'r1', getRemainingTimeInMillis: () => 30_000 };

describe.each(Object.entries(waysAround))('through %s', (_name, wrap) => {
  const watch = (contract, existing) => wrap({ ...contract, enforce: false, logger: fakeLogger() }, existing);

  test('the handler gets the event as it came, and its result or error goes back untouched', async () => {
    const outcomes = fc.oneof(
      results.map((result) => ({ result })),
      errors.map((error) => ({ error })),
    );
    let passed = 0;
    const property = fc.asyncProperty(contracts, events, outcomes, async (contract, event, outcome) => {
      const [sent, said] = [JSON.stringify(event), fc.stringify(outcome)];
      const calls = [];
      const handler = watch(contract, async (seen, seenContext) => {
        calls.push([JSON.stringify(seen), seenContext]);
        if (seen?.valid?.body) passed++;
        if ('error' in outcome) throw outcome.error;
        return outcome.result;
      });
      const answer = await settled(handler(event, context));
      expect(calls).toEqual([[sent, context]]);
      expect(Object.keys(answer)).toEqual(Object.keys(outcome));
      expect(Object.values(answer)[0]).toBe(Object.values(outcome)[0]);
      expect([JSON.stringify(event), fc.stringify(outcome)]).toEqual([sent, said]);
    });
    await fc.assert(property, runs(500));
    expect(passed).toBeGreaterThan(0);
  });

  test('an Express app behind serverless-http answers as it does alone', async () => {
    const app = express().use(express.json(), express.urlencoded());
    app.all('/orders', (request, response) => {
      const { method, query, body, headers } = request;
      response.status(201).cookie('a', '1').cookie('b', '2').json({ method, query, body, headers });
    });
    app.get('/bytes', (_request, response) => response.type('png').send(Buffer.from([0, 255])));
    app.all('/fail', failing);
    app.use((error, _request, response, _next) => response.status(error.status ?? 500).send(error.message));
    const bare = serverless(app, { binary: ['image/png'] });

    const statuses = new Set();
    const property = fc.asyncProperty(contracts, requests, async (contract, request) => {
      const alone = await settled(bare(httpEvent(request), context));
      const wrapped = await settled(watch(contract, bare)(httpEvent(request), context));
      statuses.add(alone.result?.statusCode);
      expect(wrapped).toEqual(alone);
    });
    await fc.assert(property, runs(150));
    expect([...statuses]).toEqual(expect.arrayContaining([201, 400, 404, 500]));
  });
});
