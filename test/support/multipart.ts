import { multipart } from 'lambda-gate/files';
import { invoke } from 'lambda-gate/testing';
import * as v from 'valibot';
import { api } from './ways.ts';

export const png = Buffer.concat([
  Buffer.from('89504e470d0a1a0a', 'hex'),
  Buffer.from(Array.from({ length: 256 }, (_, byte) => byte)),
]);

export function formOf(...entries) {
  const form = new FormData();
  for (const entry of entries) form.append(...entry);
  return form;
}

/** A request of parts, each `[what follows "form-data; ", content]`. It is bytes if any content is. */
export function rawForm(...parts) {
  const pieces = parts.flatMap(([head, content = 'x']) => [
    `--b\r\nContent-Disposition: form-data; ${head}\r\n\r\n`,
    content,
    '\r\n',
  ]);
  const bytes = Buffer.concat([...pieces, '--b--\r\n'].map((piece) => Buffer.from(piece)));
  const body = pieces.some(Buffer.isBuffer) ? bytes : bytes.toString();
  return { body, headers: { 'Content-Type': 'multipart/form-data; boundary=b' } };
}

/** A value with each file in it described, so that it can be sent back and compared. */
export async function described(value) {
  if (value instanceof File) {
    return { name: value.name, type: value.type, content: Buffer.from(await value.bytes()).toString('latin1') };
  }
  if (Array.isArray(value)) return Promise.all(value.map(described));
  if (typeof value !== 'object' || value === null || value instanceof Date) return value;
  return Object.fromEntries(
    await Promise.all(Object.entries(value).map(async ([key, item]) => [key, await described(item)])),
  );
}

/** What a handler gets for a multipart request, or else the problem. */
export async function received(request, schema = v.any(), more = {}) {
  const handler = api({ consumes: [multipart()], body: schema, ...more }, ({ body }) => described(body));
  const { body } = await invoke(handler, request);
  return body.data ?? body;
}
