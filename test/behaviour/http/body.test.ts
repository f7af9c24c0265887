import { brotliCompressSync, deflateRawSync, deflateSync, gzipSync } from 'node:zlib';
import { validateAsync } from 'lambda-gate';
import { multipart, upload } from 'lambda-gate/files';
import { httpEvent, invoke } from 'lambda-gate/testing';
import * as v from 'valibot';
import { describe, expect, test, vi } from 'vitest';
import { api, brief, SOURCES, ways } from '../../support/ways.ts';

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

describe('multipart', () => {
  const png = Buffer.concat([
    Buffer.from('89504e470d0a1a0a', 'hex'),
    Buffer.from(Array.from({ length: 256 }, (_, byte) => byte)),
  ]);
  const contract = (file, more) => ({
    consumes: [multipart()],
    body: v.object({ file, n: v.optional(v.array(v.number())) }),
    ...more,
  });
  const describeFile = async ({ body: { file, n } }) =>
    file && { name: file.name, type: file.type, hex: Buffer.from(await file.bytes()).toString('hex'), n };
  const formOf = (...entries) => {
    const form = new FormData();
    for (const entry of entries) form.append(...entry);
    return form;
  };
  const raw = (disposition, content = 'x') => ({
    body: `--b\r\nContent-Disposition: form-data; ${disposition}\r\n\r\n${content}\r\n--b--\r\n`,
    headers: type('multipart/form-data; boundary=b'),
  });

  test.each(SOURCES)('from %s, a file keeps its bytes and its name, and gets its true type', async (source) => {
    const handler = api(contract(v.pipe(v.file(), upload({ maxBytes: png.length, types: ['image/*'] }))), describeFile);
    const body = formOf(['file', new File([png], 'é 語.txt', { type: 'text/html' })], ['n', '1'], ['n', '2']);
    expect((await invoke(handler, { body, source })).body.data).toEqual({
      name: 'é 語.txt',
      type: 'image/png',
      hex: png.toString('hex'),
      n: [1, 2],
    });
  });

  test.each([
    ['a script called a PNG', '<script>', { types: ['image/png'] }, 'upload_type'],
    ['an empty file', '', { types: ['image/png'] }, 'upload_type'],
    ['an SVG under a wildcard', '<svg ></svg>', { types: ['image/*'] }, 'upload_type'],
    ['an SVG that is asked for', '<?xml?><svg ></svg>', { types: ['image/svg+xml'] }, 'image/svg+xml'],
    ['a PNG called CSV', png, { types: ['text/csv'] }, 'upload_type'],
    ['CSV in a legacy charset', Buffer.from('a;é', 'latin1'), { types: ['application/pdf', 'text/csv'] }, 'text/csv'],
    ['JSON', ' {"a":1}', { types: ['application/xml', 'application/json'] }, 'application/json'],
    ['UTF-16 text', Buffer.from('\ufeffa', 'utf16le'), { types: ['text/*'] }, 'text/plain'],
    ['a type that has two names', Buffer.from('RIFF\0\0\0\0WAVEfmt '), { types: ['audio/wav'] }, 'audio/wav'],
    ['anything', '<script>', { types: ['*/*'] }, 'application/octet-stream'],
    ['a file one byte too large', png, { maxBytes: png.length - 1 }, 'upload_size'],
    ['any type, where none is named', 'x', { maxBytes: 1 }, 'image/png'],
  ])('upload judges %s by its bytes', async (_, bytes, options, expected) => {
    const schema = v.pipe(v.file(), upload(options));
    const file = new File([bytes], 'a.png', { type: 'image/png' });
    const { body } = await invoke(api(contract(schema), describeFile), { body: formOf(['file', file]) });
    expect(body.errors?.[0].rule ?? body.data.type).toBe(expected);
    const elsewhere = await validateAsync(schema, file);
    expect(elsewhere.errors?.[0].rule ?? elsewhere.output.type).toBe(expected);
  });

  test.each([
    ['a path in a name', raw('name="file"; filename="../a.png"'), /must not contain a path/],
    ['a Windows path in a name', raw('name="file"; filename="C:\\pics\\a.png"'), /must not contain a path/],
    ['an encoded path in a name', raw(`name="file"; filename*=UTF-8''..%2Fa.png`), /must not contain a path/],
    ['bytes that the gateway has spoilt', raw('name="file"; filename="a.png"', png.toString()), /binaryMediaTypes/],
    ['a part with no name', raw('filename="a.png"'), /not valid multipart/],
    ['a __proto__ field', raw('name="__proto__"'), /forbidden key/],
    ['a body that ends early', { ...raw(''), body: '--b\r\n' }, /not valid multipart/],
    ['a type with no boundary', { ...raw(''), headers: type('multipart/form-data') }, /not valid multipart/],
  ])('%s is a malformed body', async (_, request, detail) => {
    expect((await invoke(api(contract(v.file()), describeFile), request)).body).toMatchObject({
      code: 40002,
      detail: expect.stringMatching(detail),
    });
  });

  test('an encoded name is read, and one that cannot be is not logged', async () => {
    const warn = vi.spyOn(console, 'warn');
    const nameOf = async (more) =>
      (await invoke(api(contract(v.file()), describeFile), raw(`name=file; filename=a; ${more}`))).body.data.name;
    expect([await nameOf("filename*=UTF-8''%C3%A9"), await nameOf("filename*=secret''b")]).toEqual(['é', 'a']);
    expect(warn).not.toHaveBeenCalled();
  });

  test('a text field is read in its own charset', async () => {
    const { body, headers } = raw('name=file\r\nContent-Type: text/plain; charset=ISO-8859-1', 'é');
    const send = async (sent) =>
      (
        await invoke(
          api(contract(v.string()), (input) => input.body),
          { body: sent, headers },
        )
      ).body;
    expect((await send(Buffer.from(body, 'latin1'))).data).toEqual({ file: 'é' });
    expect((await send(Buffer.from(body, 'latin1').toString())).detail).toMatch(/binaryMediaTypes/);
  });

  test('a file input that was left empty is absent, and text is no file', async () => {
    const handler = api(contract(v.pipe(v.file(), upload({}))), describeFile);
    expect(brief((await invoke(handler, raw('name="file"; filename=""', ''))).body.errors)).toEqual(['file required']);
    expect(brief((await invoke(handler, raw('name="file"'))).body.errors)).toEqual(['file type']);
  });

  test('one file is a list of one, and parts count as fields', async () => {
    const handler = api(contract(v.array(v.file()), { limits: { fields: 2 } }), ({ body }) => body.file.length);
    const file = ['file', new File(['x'], 'a')];
    expect((await invoke(handler, { body: formOf(file) })).body.data).toBe(1);
    expect((await invoke(handler, { body: formOf(file, file, file) })).status).toBe(413);
  });
});
