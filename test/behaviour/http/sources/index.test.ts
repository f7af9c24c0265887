import { Problem, respond } from 'lambda-gate';
import { httpEvent, invoke } from 'lambda-gate/testing';
import * as v from 'valibot';
import { describe, expect, test } from 'vitest';
import { NO_SAMPLES, sample, sampleNames } from '../../../support/samples.ts';
import { api, SOURCES, ways } from '../../../support/ways.ts';

const V2_KEYS = ['statusCode', 'headers', 'cookies', 'body', 'isBase64Encoded'];
const V1_KEYS = ['statusCode', 'headers', 'multiValueHeaders', 'body', 'isBase64Encoded'];
const albKeys = (headers) => ['statusCode', 'statusDescription', 'isBase64Encoded', 'body', headers];

function expectShape(source, response) {
  const keys = Object.keys(JSON.parse(JSON.stringify(response)));
  if (/^(alb|lattice)/.test(source)) {
    expect(keys.sort()).toEqual(albKeys(source === 'alb-multi' ? 'multiValueHeaders' : 'headers').sort());
    expect(response.statusDescription).toMatch(new RegExp(`^${response.statusCode} [A-Z]`));
  } else expect(source === 'http' || source === 'url' ? V2_KEYS : V1_KEYS).toEqual(expect.arrayContaining(keys));
  for (const value of Object.values(response.headers ?? {})) expect(value).toBeTypeOf('string');
}

describe.each(SOURCES)('from %s', (source) => {
  describe.each(['api', 'api.wrap', 'gate'])('through %s', (way) => {
    const define = ways[way];

    test('one request gives the same input', async () => {
      const contract = {
        route: 'POST /files/{name}',
        path: v.object({ name: v.string() }),
        query: v.object({ q: v.string(), tags: v.array(v.string()), 'a b': v.number() }),
        headers: v.object({ 'X-Count': v.number() }),
        cookies: v.object({ a: v.string(), b: v.number() }),
        body: v.object({ text: v.string() }),
      };
      const { body } = await invoke(
        define(contract, ({ path, query, headers, cookies, body }) => [path, query, headers, cookies, body]),
        {
          source,
          url: '/files/%C3%A9%20100%2525+?q=a%2Bb+c%2525%26&tags=x,y&a%20b=1',
          pathParameters: { name: 'é 100%25+' },
          headers: { 'X-Count': '2', Cookie: 'a=x%20y; b=1' },
          body: Buffer.from('{"text":"é"}'),
        },
      );
      expect(body.data).toEqual([
        { name: 'é 100%25+' },
        { q: 'a+b c%25&', tags: ['x,y'], 'a b': 1 },
        { 'X-Count': 2 },
        { a: 'x y', b: 1 },
        { text: 'é' },
      ]);
    });

    test.each([
      ['data', () => 1],
      ['no content', () => respond(null, { status: 204 })],
      ['an unusual status', () => respond(null, { status: 308, headers: { Link: ['<a>', '<b>'], Unset: undefined } })],
      ['cookies', () => respond(1, { cookies: ['a=1'] })],
      ['a problem', () => Promise.reject(new Problem(404))],
      [
        'a Lambda response',
        () => ({
          statusCode: 207,
          statusDescription: '207 Multi',
          multiValueHeaders: { A: ['1', '2'] },
          cookies: ['a=1'],
          headers: { B: 1 },
        }),
      ],
    ])('%s has the shape that the source accepts', async (_, run) => {
      expectShape(source, await define({}, run)(httpEvent({ source }), {}));
    });

    test('bytes survive both ways', async () => {
      const bytes = Buffer.from(Array.from({ length: 256 }, (_, byte) => byte));
      const handler = api({}, ({ rawBody }) => respond.raw(rawBody));
      expect((await invoke(handler, { source, body: bytes })).body).toEqual(bytes);
      expect(
        (
          await invoke(
            define({}, () => respond.raw(bytes.subarray(250))),
            { source },
          )
        ).body,
      ).toEqual(bytes.subarray(250));
    });
  });

  test('repeated query values arrive, unless the source has dropped them', async () => {
    const handler = api({ query: v.object({ a: v.array(v.string()) }) }, ({ query }) => query.a);
    expect((await invoke(handler, { source, url: '/?a=1,2&a=3' })).body.data).toEqual(
      source === 'alb' ? ['3'] : ['1,2', '3'],
    );
  });
});

describe.each(Object.entries(ways))('through %s', (_name, define) => {
  test.each([
    ['SQS', { Records: [{ body: '{}' }] }],
    ['a direct call', { name: 'member1' }],
    ['an authorizer', { ...httpEvent(), type: 'REQUEST', methodArn: 'arn' }],
    ['a WebSocket', { requestContext: { connectionId: 'c' }, body: '{}' }],
    ['a Bedrock agent', { messageVersion: '1.0', apiPath: '/a', httpMethod: 'GET' }],
    ['a list', []],
  ])('an event from %s gets no HTTP answer', async (_, event) => {
    await expect(define({}, () => 1)(event, {})).rejects.toThrow(/not an HTTP request/);
  });
});

test('every sample HTTP event is read and answered', async ({ skip }) => {
  skip(Boolean(NO_SAMPLES), NO_SAMPLES);
  const handler = api({}, ({ query, headers, rawBody }) => ({ query, host: headers.host, body: String(rawBody) }));
  const seen = {};
  for (const name of sampleNames(/^(alb|apigw|lambda|vpc)/)) {
    const event = sample(name);
    const response = await handler(event);
    const source =
      { 'alb-base': 'alb', 'alb-multi-fields': 'alb-multi' }[name] ??
      (name.startsWith('vpc') ? 'lattice' : event.version === '2.0' ? 'http' : 'rest');
    expectShape(source, response);
    seen[name] = JSON.parse(response.body).data;
    expect(seen[name].body, name).toBe(event.body ?? '');
    expect(seen[name].host, name).toBe(
      event.headers?.host ?? event.headers?.Host ?? event.multiValueHeaders?.host?.[0],
    );
  }
  expect(seen).toMatchObject({
    'alb-base': { query: { query: '1234ABCD' } },
    'lambda-base': { query: { parameter1: ['value1', 'value2'], parameter2: 'value' } },
    'vpc-lattice-base': { query: { 'order-id': '1' } },
    'vpc-lattice-v2-base': { query: { 'order-id': '1' } },
    'apigw-rest-console-test-ui': { query: {} },
  });
});
