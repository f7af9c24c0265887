import { upload } from 'lambda-gate/files';
import * as v from 'valibot';
import { expect, test } from 'vitest';
import { formOf, png, rawForm, received } from '../../support/multipart.ts';
import { brief, SOURCES } from '../../support/ways.ts';

test.each(SOURCES)('from %s, a file keeps its bytes and its name, and gets its true type', async (source) => {
  const file = v.pipe(v.file(), upload({ maxBytes: png.length, types: ['image/*'] }));
  const body = formOf(['file', new File([png], 'é 語.txt', { type: 'text/html' })], ['n', '1'], ['n', '2']);
  expect(await received({ body, source }, v.object({ file, n: v.array(v.number()) }))).toEqual({
    file: { name: 'é 語.txt', type: 'image/png', content: png.toString('latin1') },
    n: [1, 2],
  });
});

test.each([
  ['a file name', 'name=a; filename=f', { name: 'f', type: 'application/octet-stream', content: 'x' }],
  [
    'a name and a type',
    'name=a; filename=f\r\nContent-Type: Text/CSV; a=b',
    { name: 'f', type: 'text/csv', content: 'x' },
  ],
  [
    'the type of bytes',
    'name=a\r\nContent-Type: application/octet-stream; a=b',
    { name: '', type: 'application/octet-stream', content: 'x' },
  ],
  ['neither', 'name=a', 'x'],
  ['the type of text', 'name=a\r\nContent-Type: text/plain', 'x'],
])('where the schema does not say, a part with %s', async (_, head, a) => {
  expect(await received(rawForm([head]))).toEqual({ a });
});

const latin1 = Buffer.from('é', 'latin1');

test.each([
  ['its own charset', [['name=a\r\nContent-Type: text/plain; charset=ISO-8859-1', latin1]]],
  [
    "the form's charset",
    [
      ['name=a', latin1],
      ['name=_charset_', 'ISO-8859-1'],
    ],
  ],
  [
    "its own charset before the form's",
    [
      ['name=_charset_', 'GBK'],
      ['name=a\r\nContent-Type: text/plain; Charset=ISO-8859-1', latin1],
    ],
  ],
])('a text field is read in %s, unless the gateway has spoilt it', async (_, parts) => {
  const request = rawForm(...parts);
  expect((await received(request)).a).toBe('é');
  expect((await received({ ...request, body: request.body.toString() })).detail).toMatch(/binaryMediaTypes/);
});

test('a replacement character in UTF-8 text is kept, and does not spoil a file beside it', async () => {
  expect(await received(rawForm(['name=a', '\ufffd'], ['name=b; filename=f']))).toMatchObject({
    a: '\ufffd',
    b: { content: 'x' },
  });
});

test('a file that the gateway has spoilt is refused', async () => {
  expect(await received(rawForm(['name=a; filename=f', png.toString()]))).toMatchObject({
    code: 40002,
    detail: expect.stringMatching(/binaryMediaTypes/),
  });
});

test('a file input that was left empty is absent, an empty file is a file, and text is no file', async () => {
  const schema = v.object({ file: v.pipe(v.file(), upload({})) });
  expect(brief((await received(rawForm(['name=file; filename=""', '']), schema)).errors)).toEqual(['file required']);
  expect((await received(rawForm(['name=file; filename=f', '']), schema)).file.content).toBe('');
  expect(brief((await received(rawForm(['name=file']), schema)).errors)).toEqual(['file type']);
});

test('one file is a list of one, and parts count as fields', async () => {
  const [schema, limits] = [v.object({ file: v.array(v.file()) }), { fields: 2 }];
  const file = ['file', new File(['x'], 'a')];
  expect((await received({ body: formOf(file) }, schema, { limits })).file).toHaveLength(1);
  expect((await received({ body: formOf(file, file, file) }, schema, { limits })).status).toBe(413);
});
