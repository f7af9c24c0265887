import { validateAsync } from 'lambda-gate';
import { multipart, upload } from 'lambda-gate/files';
import { invoke } from 'lambda-gate/testing';
import * as v from 'valibot';
import { describe, expect, test, vi } from 'vitest';
import { api, brief, SOURCES } from '../../support/ways.ts';

const type = (value) => ({ 'Content-Type': value });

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
