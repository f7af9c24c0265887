import { createServer } from 'node:http';
import { Readable } from 'node:stream';
import { gzipSync } from 'node:zlib';
import { httpEvent, invoke } from 'lambda-gate/testing';
import * as v from 'valibot';
import { describe, expect, onTestFinished, test } from 'vitest';
import { api, fakeLogger, ways, waysAround } from '../../support/ways.ts';

const response = v.object({ id: v.number() });
const row = { id: 1, hash: 'secret' };
const typed = (body, type, status = 200) => new Response(body, { status, headers: { 'Content-Type': type } });

describe.each(Object.entries(ways))('through %s, a web Response', (_name, define) => {
  const send = (result, contract = {}) => invoke(define({ logger: fakeLogger(), ...contract }, () => result));

  test('is sent as it is, with every cookie', async () => {
    const headers = [
      ['X-A', 'b'],
      ['Set-Cookie', 'a=1'],
      ['Set-Cookie', 'b=2'],
      ['Content-Length', '4'],
    ];
    expect(await send(new Response('gone', { status: 410, headers }))).toEqual({
      status: 410,
      headers: { 'content-type': 'text/plain;charset=UTF-8', 'x-a': 'b', 'set-cookie': 'a=1, b=2' },
      cookies: ['a=1', 'b=2'],
      body: 'gone',
    });
  });

  test.each([
    ['JSON', () => Response.json(row), { id: 1 }],
    [
      'JSON of a type with a suffix',
      () => typed(JSON.stringify(row), 'application/hal+json ; charset=utf-8'),
      { id: 1 },
    ],
    ['JSON that calls itself plain text', () => new Response(` ${JSON.stringify(row)}`), '{"id":1}'],
    ['JSON with no type', () => new Response(Buffer.from(JSON.stringify(row))), { id: 1 }],
  ])('has its 2xx %s stripped by `response`', async (_, make, body) => {
    expect(await send(make(), { response })).toMatchObject({ status: 200, body });
    expect(JSON.stringify(await send(make(), { response }))).not.toContain('secret');
  });

  test.each([
    ['a failure', () => Response.json(row, { status: 409 }), row],
    ['another type', () => typed(JSON.stringify(row), 'text/json-lines'), row],
    ['plain text', () => new Response('[not JSON'), '[not JSON'],
    ['a number as plain text', () => new Response('12'), '12'],
    ['no body', () => new Response(null, { status: 204 }), undefined],
  ])('is not checked if it has %s', async (_, make, body) => {
    expect((await send(make(), { response })).body).toEqual(body);
  });

  test.each([
    ['breaks `response`', () => Response.json({ id: 'a' }), /breaks its schema/],
    ['only claims to be JSON', () => typed('{', 'application/json'), /says that it is JSON/],
    ['is a network error', () => Response.error(), /network error/],
    [
      'has been read',
      () => Promise.resolve(new Response('a')).then((each) => each.text().then(() => each)),
      /read already/,
    ],
  ])('is an invalid response if it %s', async (_, make, cause) => {
    const logger = fakeLogger();
    expect((await send(make(), { response, logger })).body.type).toBe('/problems/invalid-response');
    expect(logger.error.mock.calls[0][0].err.cause.message).toMatch(cause);
  });
});

test('a fetched Response loses the headers of its transport, and one that was built keeps its encoding', async () => {
  const packed = gzipSync('text');
  const headers = { 'Content-Type': 'text/plain', 'Content-Encoding': 'gzip', 'Content-Length': packed.length };
  const server = createServer((_request, answer) => answer.writeHead(200, headers).end(packed));
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  onTestFinished(() => void server.close());

  const fetched = await invoke(api({}, () => fetch(`http://127.0.0.1:${server.address().port}`)));
  expect([fetched.body, Object.keys(fetched.headers)]).toEqual(['text', ['content-type', 'date']]);
  const built = await invoke(api({}, () => new Response(packed, { headers })));
  expect([built.body, built.headers['content-encoding']]).toEqual([packed, 'gzip']);
});

test("a stream in a response's body is left to the chain under gate, and collected under api.wrap", async () => {
  const answerOf = (way, body) => waysAround[way]({}, async () => ({ statusCode: 200, body }))(httpEvent({}), {});
  const stream = Readable.from(['a', 'b']);
  expect((await answerOf('gate', stream)).body).toBe(stream);
  expect(await answerOf('api.wrap', stream)).toEqual({ statusCode: 200, body: 'ab' });
});
