// Other Middy middlewares beside ours, with the real packages.

import { gunzipSync } from 'node:zlib';
import { Logger } from '@aws-lambda-powertools/logger';
import { injectLambdaContext } from '@aws-lambda-powertools/logger/middleware';
import middy from '@middy/core';
import httpContentEncoding from '@middy/http-content-encoding';
import httpContentNegotiation from '@middy/http-content-negotiation';
import httpEventNormalizer from '@middy/http-event-normalizer';
import httpHeaderNormalizer from '@middy/http-header-normalizer';
import httpSecurityHeaders from '@middy/http-security-headers';
import { gate } from 'lambda-gate/middy';
import { invoke } from 'lambda-gate/testing';
import * as v from 'valibot';
import { describe, expect, test, vi } from 'vitest';
import { api, SOURCES } from '../../support/ways.ts';

const body = v.object({ n: v.number() });

describe.each(SOURCES)('from %s', (source) => {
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
