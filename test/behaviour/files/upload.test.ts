import { validate, validateAsync } from 'lambda-gate';
import { upload } from 'lambda-gate/files';
import * as v from 'valibot';
import { expect, test } from 'vitest';
import { formOf, png, received } from '../../support/multipart.ts';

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
  const answer = await received({ body: formOf(['file', file]) }, v.object({ file: schema }));
  expect(answer.errors?.[0].rule ?? answer.file.type).toBe(expected);
  const elsewhere = await validateAsync(schema, file);
  expect(elsewhere.errors?.[0].rule ?? elsewhere.output.type).toBe(expected);
});

test('an error says what the rule was given', () => {
  const { errors } = validate(v.pipe(v.file(), upload({ maxBytes: 1 })), new File(['xx'], 'a'));
  expect(errors).toMatchObject([{ message: 'must be a file of at most 1 byte', params: { maxBytes: 1 } }]);
});
