import { bytes, upload } from 'lambda-gate/files';
import { openapi } from 'lambda-gate/openapi';
import { invoke } from 'lambda-gate/testing';
import * as v from 'valibot';
import { expect, test } from 'vitest';
import { described, png, received } from '../../support/multipart.ts';
import { api, brief, SOURCES, ways } from '../../support/ways.ts';

const Picture = v.pipe(v.file(), upload({ maxBytes: png.length, types: ['image/*'] }));
const typed = (body, type) => ({ body, headers: { 'Content-Type': type } });
const consumes = [bytes()];
const picture = { name: '', type: 'image/png', content: png.toString('latin1') };

test.each(SOURCES)('from %s, the whole body is a file with its true type', async (source) => {
  expect(await received({ ...typed(png, 'image/gif'), source }, Picture, { consumes })).toEqual(picture);
});

test.each(Object.keys(ways))('the file arrives through %s', async (way) => {
  const handler = ways[way]({ consumes, body: Picture }, ({ body }) => described(body));
  expect((await invoke(handler, typed(png, 'image/png'))).body.data).toEqual(picture);
});

test.each([
  ['Text/CSV; charset=utf-8', 'text/csv'],
  ['application/json', 'application/json'],
  [undefined, 'application/octet-stream'],
])('a text sent as %s has the type %s', async (sent, type) => {
  const event = { body: 'é', headers: sent && { 'Content-Type': sent } };
  const { body } = await api({ consumes, body: v.file() }, (input) => described(input.body))(event, {});
  expect(JSON.parse(body).data).toEqual({ name: '', type, content: Buffer.from('é').toString('latin1') });
});

test('a kind that stands before it keeps its own type', async () => {
  const more = { consumes: ['json', bytes()] };
  expect(await received({ body: { a: 1 } }, v.any(), more)).toEqual({ a: 1 });
  expect(await received(typed(png, 'image/png'), v.any(), more)).toEqual(picture);
});

test.each([
  ['no body', {}, 'required'],
  ['a script', typed('<script>', 'image/png'), 'upload_type'],
  ['one byte too many', typed(Buffer.concat([png, Buffer.of(0)]), 'image/png'), 'upload_size'],
])('%s is refused', async (_, request, rule) => {
  expect(brief((await received(request, Picture, { consumes })).errors)).toEqual([rule]);
});

test('bytes that the gateway has spoilt are refused', async () => {
  expect((await received(typed(png.toString(), 'image/png'), Picture, { consumes })).detail).toMatch(/binaryMediaT/);
});

test('OpenAPI describes the body as bytes', () => {
  const handlers = [api({ route: 'PUT /a', consumes, body: Picture }, () => 1)];
  const { content } = openapi({ info: { title: 'a', version: '1' }, handlers }).paths['/a'].put.requestBody;
  expect(content).toMatchObject({ 'application/octet-stream': { schema: { type: 'string', format: 'binary' } } });
});
