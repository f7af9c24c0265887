import { parse } from 'content-type';
import { respond } from 'lambda-gate';
import { invoke } from 'lambda-gate/testing';
import * as v from 'valibot';
import { expect, test } from 'vitest';
import { produce } from '../../support/streams.ts';
import { api, ways } from '../../support/ways.ts';

const answerTo = (reply) => invoke(api({}, () => reply));

test.each(Object.entries(ways))('through %s, a redirect and a file pass by `response`', async (_, way) => {
  const contract = { response: v.object({ id: v.number() }) };
  expect(await invoke(way(contract, () => respond.redirect('/a')))).toEqual({
    status: 302,
    headers: { location: '/a' },
    body: undefined,
  });
  expect(
    await invoke(way(contract, () => respond.file(Uint8Array.of(255), { name: 'a.png', type: 'image/png' }))),
  ).toEqual({
    status: 200,
    headers: {
      'content-type': 'image/png',
      'content-disposition': 'attachment; filename="a.png"',
      'x-content-type-options': 'nosniff',
    },
    body: Buffer.of(255),
  });
});

test.each([
  [new URL('https://example.com/a?b=c#d'), 'https://example.com/a?b=c#d'],
  ['/a%20b/ä b', '/a%20b/%C3%A4%20b'],
  ['/a\r\nSet-Cookie: b', '/a%0D%0ASet-Cookie:%20b'],
  // A browser would read both as `//example.com`.
  ['/\\example.com', '/%5Cexample.com'],
  ['/\t/example.com', '/%09/example.com'],
  ['/\ud800', '/%EF%BF%BD'],
])('a redirect to %j has the location %s', async (url, location) => {
  expect(await answerTo(respond.redirect(url, 303))).toMatchObject({ status: 303, headers: { location } });
});

test('respond adds cookies to a redirect', async () => {
  const answer = await answerTo(respond(respond.redirect('/'), { cookies: ['a=1'] }));
  expect(answer).toMatchObject({ status: 302, cookies: ['a=1'], headers: { location: '/' } });
});

test.each([
  ['a b;c.txt', 'a b;c.txt', undefined],
  ['报告 (1).pdf', '__ (1).pdf', '报告 (1).pdf'],
  ['a"; filename="b.exe', 'a_; filename=_b.exe', 'a"; filename="b.exe'],
  ["100%25'*.txt", "100_25'*.txt", "100%25'*.txt"],
  ['a\r\nSet-Cookie: b', 'a__Set-Cookie: b', undefined],
  ['../..\\etc/passwd', '.._.._etc_passwd', undefined],
  ['..', '_', undefined],
  ['a\u202efdp.exe', 'a_fdp.exe', undefined],
  ['\ud800😀', '__', '\ufffd😀'],
  [`${'a'.repeat(9000)}.csv`, `${'a'.repeat(251)}.csv`, undefined],
  ['', undefined, undefined],
])('the file name %# is safe in the header', async (name, plain, exact) => {
  const { headers } = await answerTo(respond.file('a', { name }));
  const { filename, 'filename*': extended, ...others } = parse(headers['content-disposition']).parameters;
  const decoded = extended && decodeURIComponent(/^UTF-8''([\w.!~%-]+)$/.exec(extended)[1]);
  expect([filename, decoded, others]).toEqual([plain, exact, {}]);
});

test.each([
  ['a File', new File(['ä'], 'own.txt', { type: 'text/plain' }), {}, 'text/plain', 'attachment; filename="own.txt"'],
  ['a stream', produce('ä'), { type: 'text/csv' }, 'text/csv', 'attachment'],
  // As base64 it would need a REST API's `binaryMediaTypes`.
  ['bytes that are text', Buffer.from('ä'), { type: 'text/csv' }, 'text/csv', 'attachment'],
  ['text', 'ä', { headers: { 'content-disposition': 'inline' } }, 'application/octet-stream', 'inline'],
])('a file may be %s', async (_, content, options, type, disposition) => {
  expect(await answerTo(respond.file(content, options))).toMatchObject({
    headers: { 'content-type': type, 'content-disposition': disposition },
    body: 'ä',
  });
});

test.each([
  [() => respond.redirect(undefined), 'takes a URL'],
  [() => respond.redirect('/', 200), 'one of: 301'],
  [() => respond.file({ id: 1 }), 'takes text, bytes'],
  [() => respond.file('a', { filename: 'a' }), 'unknown option "filename"'],
])('a wrong argument is a mistake %#', (call, message) => {
  expect(call).toThrow(message);
});
