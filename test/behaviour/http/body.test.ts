import { brotliCompressSync, deflateRawSync, deflateSync, gzipSync } from 'node:zlib';
import { httpEvent, invoke } from 'lambda-gate/testing';
import * as v from 'valibot';
import { describe, expect, test } from 'vitest';
import { api, ways } from '../../support/ways.ts';

const json = '{"name":"é"}';
const type = (value) => ({ 'Content-Type': value });
const encoding = (value) => ({ 'Content-Encoding': value });

describe.each(['api', 'gate'])('through %s', (way) => {
  const send = async (contract, body, headers, context) => {
    const answer = (
      await invoke(
        ways[way]({ body: v.any(), ...contract }, (input) => input.body),
        { body, headers },
        context,
      )
    ).body;
    return answer.code === 0 ? answer.data : `${answer.status} ${answer.detail}`;
  };

  test.each([
    ['any +json type', json, type('application/merge-patch+json')],
    [
      'a header in any case, with a space before its parameters',
      json,
      { 'Content-type': 'Application/JSON ; charset="UTF-8"' },
    ],
    ['a byte order mark in bytes', Buffer.from(`\ufeff${json}`), {}],
    ['Latin-1', Buffer.from(json, 'latin1'), type('application/json; charset=ISO-8859-1')],
    ['UTF-16 with only its mark', Buffer.from(`\ufeff${json}`, 'utf16le'), {}],
    ['big-endian UTF-16', Buffer.from(`\ufeff${json}`, 'utf16le').swap16(), {}],
    ['gzip', gzipSync(json), encoding('GZIP')],
    ['deflate', deflateSync(json), encoding('deflate')],
    ['deflate with no header', deflateRawSync(json), encoding('deflate')],
    ['brotli', brotliCompressSync(json), encoding('br')],
    ['identity', json, encoding('identity')],
    ['gzip that the gateway has unpacked', json, encoding('gzip')],
  ])('JSON is read from %s', async (_, body, headers) => {
    expect(await send({}, body, headers)).toEqual({ name: 'é' });
  });

  test.each([
    ['bytes that are not UTF-8', Buffer.from(json, 'latin1'), {}, /^400 The body is not valid text/],
    ['an unknown charset', Buffer.from(json), type('application/json; charset=klingon'), /^415 The charset/],
    ['an unknown encoding', Buffer.from(json), encoding('compress'), /^415 .*gzip, deflate, br/],
    ['broken gzip', gzipSync(json).subarray(0, 15), encoding('gzip'), /^400 The body cannot be decompressed/],
    ['gzip that the gateway has read as text', gzipSync(json).toString(), encoding('gzip'), /^400 .*binaryMediaTypes/],
    [
      'Latin-1 that the gateway has read as UTF-8',
      Buffer.from(json, 'latin1').toString(),
      type('application/json; charset=latin1'),
      /^400 .*binaryMediaTypes/,
    ],
    ['a type that only starts like JSON', json, type('application/jsonp'), /^415/],
  ])('%s is refused by name', async (_, body, headers, expected) => {
    expect(await send({}, body, headers)).toMatch(expected);
  });

  test('escapes in a form are read in its charset, and never replaced', async () => {
    const form = (text, parameters = '') =>
      send({ consumes: ['form'] }, text, type(`application/x-www-form-urlencoded${parameters}`));
    expect(await form('caf%E9=cr%E8me+br%FBl%E9e', '; charset=ISO-8859-1')).toEqual({ café: 'crème brûlée' });
    expect(await form('a=%D0%BB%D0%BB', '; charset=GBK')).toEqual({ a: '谢谢' });
    expect(await form('a=%EF%BF%BDé')).toEqual({ a: '\ufffdé' });
    expect(await form('a=caf%E9')).toBe('400 The body is not valid text in its charset.');
  });

  test('consumes lists what a function takes', async () => {
    const contract = { consumes: ['json', 'form', 'text'] };
    expect(await send(contract, 'a=1\r\n', type('application/x-www-form-urlencoded'))).toEqual({ a: '1' });
    expect(await send(contract, '\ufeffa,b', type('text/csv'))).toBe('a,b');
    expect(await send(contract, 'x', type('image/png'))).toBe(
      '415 The Content-Type must be one of: application/json, application/x-www-form-urlencoded, text/plain.',
    );
  });

  test.each([
    ['text', '"1234567é"', {}],
    ['bytes', Buffer.from('"123456789"'), {}],
    ['what gzip holds', gzipSync(`"${'a'.repeat(99)}"`), encoding('gzip'), 50],
  ])('limits.bodyBytes counts %s', async (_, body, headers, bodyBytes = 10) => {
    expect(await send({ limits: { bodyBytes } }, body, headers)).toBe(
      `413 The body is larger than ${bodyBytes} bytes (limits.bodyBytes).`,
    );
    expect(await send({ limits: { bodyBytes } }, '"12345678"')).toBe('12345678');
  });

  test.each([
    ['[1,2,3,4]', 5],
    ['[[ ],{ },[[]]]', 5],
    ['{"a,":"[{,\\",","b\\\\":[1,{}]}', 5],
    ['[[[[0]]]]', 5],
  ])('limits.values counts exactly in %s', async (body, values) => {
    expect(await send({ limits: { values } }, body)).toEqual(JSON.parse(body));
    expect(await send({ limits: { values: values - 1 } }, body)).toBe(
      '413 The body has more than 4 JSON values (limits.values).',
    );
  });

  test("limits.values follows the function's memory", async () => {
    const body = JSON.stringify(Array(128_000).fill(0));
    expect(await send({}, body, {}, { memoryLimitInMB: '128' })).toMatch(/^413 .* 128000 /);
    expect(await send({}, body, {}, { memoryLimitInMB: undefined })).toHaveLength(128_000);
  });

  test('limits.depth allows its own number, and is found before parsing in a large body', async () => {
    expect(await send({ limits: { depth: 2 } }, '[{"a":1}]')).toEqual([{ a: 1 }]);
    expect(await send({ limits: { depth: 2 } }, '[{"a":[]}]')).toMatch(/^400 .*limits.depth/);
    expect(await send({ limits: { values: 500 } }, '['.repeat(2000))).toMatch(/^400 .*limits.depth/);
  });
});

test('a form that an earlier middleware has parsed is still converted', async () => {
  const event = { ...httpEvent({ headers: type('multipart/form-data') }), body: { n: '1', file: Buffer.of(1) } };
  const { body } = await api({ body: v.object({ n: v.number() }) }, (input) => input.body)(event);
  expect(JSON.parse(body).data).toEqual({ n: 1 });
});

test('rawBody holds the bytes as they were sent, before decompression', async () => {
  const bytes = gzipSync(json);
  const handler = api({ body: v.any() }, ({ rawBody }) => rawBody.toString('hex'));
  expect((await invoke(handler, { body: bytes, headers: encoding('gzip') })).body.data).toBe(bytes.toString('hex'));
  expect(JSON.parse((await handler({ body: Buffer.from('1') })).body).data).toBe('31');
});
