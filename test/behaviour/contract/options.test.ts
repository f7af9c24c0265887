import { createApi, defineProblems, Problem, respond } from 'lambda-gate';
import { gate, wrapResponse } from 'lambda-gate/middy';
import { invoke } from 'lambda-gate/testing';
import * as v from 'valibot';
import { describe, expect, test, vi } from 'vitest';
import { api, fakeLogger } from '../../support/ways.ts';

test.each([
  ['a misspelt option', () => api({ failfast: true }, vi.fn()), /unknown option "failfast".*failFast/],
  ['a misspelt option of gate', () => gate({ bdy: v.any() }), /unknown option "bdy".*body/],
  [
    "a contract's option among the settings",
    () => createApi({ body: v.any() }),
    /unknown option "body" in the settings/,
  ],
  ['a misspelt limit', () => createApi({ limits: { error: 1 } }), /"error" in limits.*errors/],
  ['a limit of 0', () => createApi({ limits: { concurrency: 0 } }), /whole number from 1/],
  ['a misspelt envelope key', () => createApi({ envelope: { keys: { msg: 'a' } } }), /"msg" in envelope.keys/],
  ['an unknown problem in codes', () => createApi({ codes: { validation: 1 } }), /validation-error/],
  ['an unknown failFast', () => api({ failFast: 'first' }, vi.fn()), /true, false or 'field'/],
  ['a schema that was not called', () => api({ body: v.string }, vi.fn()), /must be a valibot schema/],
  ['an unknown body kind', () => api({ consumes: ['xml'] }, vi.fn()), /'json', 'form', 'text' or multipart\(\)/],
  ['a missing handler', () => api({}), /api\(contract, handler\)/],
  ['a missing contract', () => api(undefined, vi.fn()), /must be an object/],
  ['a route with no method', () => api({ route: '/users' }, vi.fn()), /like "GET \/users\/\{id\}"/],
  ["a route in Express's style", () => api({ route: 'GET /users/:id' }, vi.fn()), /not a route/],
  ['a parameter used twice', () => api({ route: 'GET /{id}/{id}' }, vi.fn()), /not a route/],
  ['a rest that is not last', () => api({ route: 'GET /{all+}/a' }, vi.fn()), /not a route/],
  ['roles with no auth', () => api({ roles: ['admin'] }, vi.fn()), /Set `auth`/],
  [
    'roles for anonymous callers',
    () => api({ auth: vi.fn(), anonymous: true, roles: ['admin'] }, vi.fn()),
    /needs a caller/,
  ],
  ['an empty list of roles', () => api({ auth: vi.fn(), roles: [] }, vi.fn()), /a list of strings/],
  [
    'use in a single middleware',
    () => wrapResponse({ use: [{ before: vi.fn() }] }),
    /Add those middlewares to the chain/,
  ],
  ['a problem with a success status', () => new Problem(200), /respond\(data/],
  [
    'a code used twice',
    () => defineProblems({ a: { status: 400, code: 1 }, b: { status: 404, code: '1' } }),
    /"a" and "b" both have the code 1/,
  ],
  ['a named problem with no status', () => defineProblems({ a: {} }), /has no status/],
  ['headers as a Headers object', () => respond(1, { headers: new Headers({ a: '1' }) }), /a plain object/],
  ['a raw object', () => respond.raw({}), /string or bytes/],
  ['a misspelt option of respond', () => respond(1, { statusCode: 201 }), /"statusCode".*status/],
])('%s throws at once, naming the fix', (_, define, message) => {
  expect(define).toThrow(message);
});

test('settings merge by key, and leave the api that they extend as it was', async () => {
  const base = createApi({
    failFast: true,
    limits: { errors: 2, depth: 2 },
    codes: { 404: 1 },
    envelope: { code: 1, keys: { data: 'result' } },
  });
  const child = base.extend({
    failFast: false,
    limits: { depth: undefined },
    codes: { 409: 2 },
    envelope: { keys: { message: 'msg' } },
  });
  const list = { body: v.array(v.number()) };

  expect((await invoke(child({}, () => 5))).body).toEqual({ code: 1, msg: 'OK', result: 5 });
  expect((await invoke(child(list, vi.fn()), { body: ['a', 'b', 'c'] })).body.errors).toHaveLength(2);
  expect((await invoke(child(list, vi.fn()), { body: [[[]]] })).body.code).toBe(40002);
  expect((await invoke(child({}, () => Promise.reject(new Problem(404))))).body.code).toBe(1);
  expect((await invoke(base(list, vi.fn()), { body: ['a', 'b'] })).body.errors).toHaveLength(1);
  expect((await invoke(base({ failFast: false }, () => 5))).body).toEqual({ code: 1, message: 'OK', result: 5 });
});

describe('a problem', () => {
  const answer = (error) => invoke(api({ logger: fakeLogger() }, () => Promise.reject(error)));

  test.each([
    ['HTTPTimeout', 'http-timeout'],
    ['user_not_found', 'user-not-found'],
    ['oauth2Failed', 'oauth2-failed'],
  ])('named %s has the type %s', async (name, slug) => {
    expect((await answer(defineProblems({ [name]: { status: 409 } })[name]())).body).toMatchObject({
      type: `/problems/${slug}`,
      title: 'Conflict',
      code: 40900,
    });
  });

  test('with an unknown status has the title of its class', async () => {
    expect((await answer(new Problem(499))).body).toMatchObject({ title: 'Bad Request', code: 49900 });
  });

  test('keeps its headers, but not a content type of its own', async () => {
    const { headers } = await answer(
      new Problem(429, 'Wait.', { headers: { 'Retry-After': '60', 'content-type': 'text/html' } }),
    );
    expect(headers).toEqual({ 'retry-after': '60', 'content-type': 'application/problem+json' });
  });

  test('stays under 64 KB whatever it was given', async () => {
    const { body } = await answer(new Problem(400, '語'.repeat(1e5), { extensions: { dump: 'x'.repeat(1e5) } }));
    expect(Buffer.byteLength(JSON.stringify(body))).toBeLessThan(64_000);
    expect(body).toMatchObject({ status: 400, truncated: true });
  });
});

describe('the log of a 500', () => {
  async function logged(error) {
    const lines = vi.spyOn(console, 'error').mockImplementation(() => {}).mock.calls;
    await invoke(
      api({ route: 'GET /users/{id}' }, () => Promise.reject(error)),
      { url: '/users/secret' },
    );
    expect(lines).toEqual([[expect.not.stringMatching(/[\r\n\u2028]|secret/)]]);
    return JSON.parse(lines[0][0]);
  }

  test('has the stack and the causes, on one line, and no received value', async () => {
    const root = Object.assign(new Error('a\r\nb\u2028'), { code: 'E1', request: { token: 'secret' } });
    expect(await logged(new Error('outer', { cause: root }))).toMatchObject({
      level: 'error',
      route: 'GET /users/{id}',
      err: {
        message: 'outer',
        stack: expect.stringContaining('options.test.ts'),
        cause: { code: 'E1', message: 'a\r\nb ' },
      },
    });
  });

  test('has the errors of an AggregateError, filtered too', async () => {
    const inner = Object.assign(new Error('down'), { config: { token: 'secret' } });
    expect((await logged(new AggregateError([inner]))).err.errors).toMatchObject([{ message: 'down' }]);
  });

  test('names the keys of a thrown object', async () => {
    expect((await logged({ error: 'secret' })).err.message).toBe('An object with the keys: error');
  });

  test('ends a circle of causes', async () => {
    const error = new Error('again');
    error.cause = error;
    expect((await logged(error)).err.cause.message).toBe('again');
  });

  test('is written even for an object that cannot be read', async () => {
    const trap = () => {
      throw new Error('trap');
    };
    expect((await logged(new Proxy({}, { get: trap, getPrototypeOf: trap, ownKeys: trap }))).err).toBe(
      'an object that cannot be read',
    );
  });

  test("names a result's broken fields, not their values", async () => {
    const logger = fakeLogger();
    await invoke(
      api({ logger, response: v.object({ id: v.number((issue) => `got ${issue.input}`) }) }, () => ({ id: 'secret' })),
    );
    expect(logger.error.mock.calls[0][0].err.cause.message).toBe('The result breaks its schema: id (type)');
  });
});
