import { expect, test, vi } from 'vitest';
import { formOf, rawForm, received } from '../../support/multipart.ts';

test.each(['a"b', 'a\\b', 'a\\', 'a;b=c', 'a\r\nb', '100%25', 'é 語'])(
  'the field name %j arrives as FormData was given it',
  async (name) => {
    expect(await received({ body: formOf([name, 'x']) })).toEqual({ [name]: 'x' });
    expect(await received({ body: formOf([name, new File([], 'f')]) })).toMatchObject({ [name]: { name: 'f' } });
  },
);

test.each([
  ['a folder upload', 'filename="trip/day 1/a.png"', 'a.png'],
  ['a Windows path', 'filename="C:\\pics\\a.png"', 'a.png'],
  ['a Windows path with escapes', 'filename="C:\\\\pics\\\\a.png"', 'a.png'],
  ['an encoded path', "filename*=UTF-8''trip%2Fa.png", 'a.png'],
  ["a browser's quotes", 'filename="%22a%22 100%25%0A.png"', '"a" 100%25%0A.png'],
  ["Go's quotes", 'filename="\\"a\\"; b.png"', '"a"; b.png'],
  ['dots', 'filename="..a.."', '..a..'],
  ['an encoded name beside a plain one', "filename=a; filename*=utf-8'fr'%C3%A9", 'é'],
  ['an unknown encoding beside a plain name', "filename=a; filename*=secret''b", 'a'],
  ['an unknown encoding alone', "filename*=x-utf-8''b", ''],
])('a file with %s gets its own name', async (_, parameter, name) => {
  const warn = vi.spyOn(console, 'warn');
  expect((await received(rawForm([`name=file; ${parameter}`]))).file.name).toBe(name);
  expect(warn).not.toHaveBeenCalled();
});

test.each([
  'filename="../a.png"',
  'filename="a\\..\\b.png"',
  'filename="."',
  'filename="trip/"',
  "filename*=UTF-8''..%2Fa.png",
  "filename*=UTF-8''a%00.png",
])('%s is a malformed body', async (parameter) => {
  expect(await received(rawForm([`name=file; ${parameter}`]))).toMatchObject({
    code: 40002,
    detail: 'A file name must not contain a path.',
  });
});

test('a part with no name is a malformed body', async () => {
  expect((await received(rawForm(['filename="a.png"']))).detail).toMatch(/not valid multipart/);
});
