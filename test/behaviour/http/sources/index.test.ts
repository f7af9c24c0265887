import { Problem, respond } from 'lambda-gate';
import { httpEvent, invoke } from 'lambda-gate/testing';
import * as v from 'valibot';
import { describe, expect, test } from 'vitest';
import { NO_SAMPLES, sample, sampleNames } from '../../../support/samples.ts';
import { api, fakeLogger, SOURCES, ways } from '../../../support/ways.ts';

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

    test('a line break never reaches a header', async () => {
      const text = 'a\r\nSet-Cookie: b\u2028';
      const { headers, cookies } = await invoke(
        define({}, () => respond(1, { headers: { 'X-A': text, [text]: '1' }, cookies: [text] })),
        { source },
      );
      expect([headers['x-a'], headers['a--set-cookie--b-'], cookies]).toEqual([
        'a  Set-Cookie: b ',
        '1',
        ['a  Set-Cookie: b '],
      ]);
    });
  });

  test('repeated query values arrive, unless the source has dropped them', async () => {
    const handler = api({ query: v.object({ a: v.array(v.string()) }) }, ({ query }) => query.a);
    expect((await invoke(handler, { source, url: '/?a=1,2&a=3' })).body.data).toEqual(
      source === 'alb' ? ['3'] : ['1,2', '3'],
    );
  });

  test('every cookie is sent, or a warning says why not', async () => {
    const logger = fakeLogger();
    const reply = respond(1, {
      headers: { 'set-cookie': 'a=1' },
      cookies: [{ name: 'b', value: 'x; y', httpOnly: true }],
    });
    const { cookies } = await invoke(
      api({ logger }, () => reply),
      { source },
    );
    const onlyOne = source === 'alb' || source.startsWith('lattice');
    expect(cookies).toEqual(onlyOne ? ['a=1'] : ['a=1', 'b=x%3B%20y; HttpOnly']);
    expect(logger.warn).toHaveBeenCalledTimes(onlyOne ? 1 : 0);
  });

  test("a problem's instance is the encoded path, without the query", async () => {
    expect(
      (
        await invoke(
          api({ body: v.string() }, () => 1),
          { source, url: '/a%20b/%C3%A9%3F?secret=1' },
        )
      ).body.instance,
    ).toBe('/a%20b/%C3%A9%3F');
  });

  test('HEAD has no body', async () => {
    expect(
      await invoke(
        api({}, () => 1),
        { source, method: 'HEAD' },
      ),
    ).toEqual({ status: 200, headers: { 'content-type': 'application/json' }, body: undefined });
  });

  test('a response that the source would refuse is a 500', async () => {
    const send = (megabytes) =>
      invoke(
        api({ logger: fakeLogger() }, () => 'x'.repeat(megabytes * 2 ** 20)),
        { source },
      );
    expect([(await send(0.9)).status, (await send(1)).status]).toEqual([200, source.startsWith('alb') ? 500 : 200]);
    expect((await send(6)).body.code).toBe(50001);
  });
});

test("an HTTP API's stage is not part of the path", async () => {
  const event = httpEvent({ source: 'http', url: '/prod/users/7' });
  event.requestContext.stage = 'prod';
  expect(JSON.parse((await api({ route: 'GET /users/{id}' }, ({ path }) => path)(event)).body).data).toEqual({
    id: '7',
  });
});

test('a route fills the path behind a catch-all, and leaves it where it does not match', async () => {
  const handler = api({ route: 'GET /files/{key+}' }, ({ path }) => path);
  expect((await invoke(handler, { url: '/files/a/b%20c/%ZZ', pathParameters: { proxy: 'x' } })).body.data).toEqual({
    key: 'a/b%20c/%ZZ',
  });
  expect((await invoke(handler, { url: '/other', source: 'url' })).body.data).toEqual({});
});

test('a fixture whose single-value maps were edited by hand is read as edited', async () => {
  const event = httpEvent({ url: '/?a=old', headers: { B: 'old' } });
  Object.assign(event, { queryStringParameters: { a: 'new' }, headers: { B: 'new' } });
  expect(JSON.parse((await api({}, ({ query, headers }) => [query.a, headers.b])(event)).body).data).toEqual([
    'new',
    'new',
  ]);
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

describe('the testing entry', () => {
  test('takes a whole URL and a form', async () => {
    const handler = api({ consumes: ['form'], body: v.any() }, ({ body, query, event }) => [body, query, event.path]);
    const { body } = await invoke(handler, { url: 'https://example.com/a?b=1', body: new URLSearchParams({ c: '2' }) });
    expect(body.data).toEqual([{ c: '2' }, { b: '1' }, '/a']);
  });

  test('says what it cannot do', async () => {
    expect(() => httpEvent({ source: 'sqs' })).toThrow(/Use one of: rest/);
    expect(() => httpEvent({ body: new FormData() })).toThrow(/Pass it to invoke/);
    await expect(invoke(() => undefined)).rejects.toThrow(/502/);
  });

  test('gives text that is not JSON as text', async () => {
    expect((await invoke(() => ({ statusCode: 200, body: 'plain' }))).body).toBe('plain');
  });
});
