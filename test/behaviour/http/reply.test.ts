import { respond } from 'lambda-gate';
import { invoke } from 'lambda-gate/testing';
import { describe, expect, test } from 'vitest';
import { ways } from '../../support/ways.ts';

describe.each(Object.entries(ways))('through %s', (_name, define) => {
  test.each([
    ['a 304 has no body', {}, respond.raw('text', { status: 304 }), { status: 304, body: undefined }],
    [
      'a redirect has no envelope',
      {},
      respond(null, { status: 302, headers: { Location: '/a' } }),
      { status: 302, headers: { location: '/a' }, body: undefined },
    ],
    ['data with a 404 has no envelope', {}, respond({ a: 1 }, { status: 404 }), { status: 404, body: { a: 1 } }],
    [
      'respond sets the code and message',
      {},
      respond(1, { code: 7, message: 'Made' }),
      { body: { code: 7, message: 'Made', data: 1 } },
    ],
    [
      'respond is wrapped once',
      {},
      respond(respond(1, { status: 201 }), { code: 7 }),
      { status: 201, body: { code: 7, message: 'OK', data: 1 } },
    ],
    [
      "an option that is undefined keeps the inner respond's",
      {},
      respond(respond({ owner: 'a' }, { status: 409 }), { status: undefined }),
      { status: 409, body: { owner: 'a' } },
    ],
    [
      'respond.raw sends text',
      {},
      respond.raw('ok'),
      { headers: { 'content-type': 'text/plain; charset=utf-8' }, body: 'ok' },
    ],
    [
      'respond.raw sends bytes',
      {},
      respond.raw(Uint8Array.of(0, 255)),
      { headers: { 'content-type': 'application/octet-stream' }, body: Buffer.of(0, 255) },
    ],
    [
      'a reply keeps its own content type',
      {},
      respond.raw('a,b', { headers: { 'content-type': 'text/csv' } }),
      { headers: { 'content-type': 'text/csv' } },
    ],
    [
      'an inner respond keeps its cookies',
      {},
      respond(respond(1, { cookies: ['a=1'] }), { cookies: ['b=2'] }),
      { cookies: ['a=1', 'b=2'] },
    ],
    [
      "an outer respond's header replaces the inner one's, in any case",
      {},
      respond(respond.raw('a', { headers: { 'Content-Type': 'text/csv' } }), {
        headers: { 'content-type': 'text/html' },
      }),
      { headers: { 'content-type': 'text/html' } },
    ],
    [
      'two spellings of Set-Cookie add up',
      {},
      respond(respond(1, { headers: { 'Set-Cookie': 'a=1' } }), { headers: { 'set-cookie': 'b=2' } }),
      { cookies: ['a=1', 'b=2'] },
    ],
    [
      "the header of errorFormat's reply replaces the problem's, in any case",
      { auth: () => undefined, errorFormat: () => respond(1, { headers: { 'www-authenticate': 'Key' } }) },
      1,
      { headers: { 'content-type': 'application/json', 'www-authenticate': 'Key' } },
    ],
  ])('%s', async (_, contract, result, expected) => {
    const answer = await invoke(define(contract, () => result));
    for (const [key, value] of Object.entries(expected)) expect(answer[key]).toEqual(value);
  });
});

test.each([
  ['headers as a Headers object', () => respond(1, { headers: new Headers({ a: '1' }) }), /a plain object/],
  ['a raw object', () => respond.raw({}), /string or bytes/],
  ['a misspelt option of respond', () => respond(1, { statusCode: 201 }), /"statusCode".*status/],
])('%s throws at once, naming the fix', (_, define, message) => {
  expect(define).toThrow(message);
});
