// One table of cases, through every way in.
import { gzipSync } from 'node:zlib';
import createError from 'http-errors';
import { defineGroups, defineProblems, Problem, respond, ValidationError } from 'lambda-gate';
import { httpEvent, invoke } from 'lambda-gate/testing';
import * as v from 'valibot';
import { describe, expect, test, vi } from 'vitest';
import { brief, endingIn, fakeLogger, ways } from '../../support/ways.ts';

const g = defineGroups({ create: {}, update: {} });
const User = v.object({
  id: g.field({ update: v.string() }),
  name: v.pipe(v.string(), v.minLength(3), v.startsWith('m')),
  age: v.optional(v.pipe(v.number(), v.minValue(18))),
});
const create = { groups: g, group: 'create', body: User };
const problems = defineProblems({
  userNotFound: { status: 404, code: 2001, title: 'User Not Found', detail: 'There is no user {id}.' },
});
const never = () => new Promise(() => {});
const cycle = {};
cycle.self = cycle;
const throwing = (error) => () => {
  throw error;
};

function freeze(value) {
  if (typeof value === 'object' && value) Object.values(value).forEach(freeze);
  return Object.freeze(value);
}

describe.each(Object.entries(ways))('through %s', (_name, define) => {
  test.each([
    ['JSON', { body: { name: 'member1', extra: 1 } }],
    ['a body with no Content-Type', { body: '{"name":"member1"}' }],
    ['a byte order mark and CRLF', { body: '\ufeff{\r\n"name":"member1"\r\n}\r\n' }],
    ['base64', { body: Buffer.from('{"name":"member1"}') }],
    ['gzip', { body: gzipSync('{"name":"member1"}'), headers: { 'Content-Encoding': 'gzip' } }],
  ])('%s reaches the handler validated, and its result is wrapped', async (_, request) => {
    const handler = define({ ...create, status: 201 }, ({ body }) => body);
    expect(await invoke(handler, request)).toEqual({
      status: 201,
      headers: { 'content-type': 'application/json' },
      body: { code: 0, message: 'OK', data: { name: 'member1' } },
    });
  });

  test('an invalid request gets every error of every part, as a problem', async () => {
    const query = v.object({ limit: v.pipe(v.number(), v.maxValue(100)) });
    const body = v.object({ teachers: v.array(v.object({ name: v.string() })) });
    const request = { url: '/users?limit=101', body: { teachers: [{}] } };
    expect(await invoke(define({ query, body }, vi.fn()), request, { awsRequestId: 'r1' })).toEqual({
      status: 400,
      headers: { 'content-type': 'application/problem+json' },
      body: {
        type: '/problems/validation-error',
        title: 'Validation Error',
        status: 400,
        detail: 'The request has 2 errors.',
        instance: '/users',
        code: 40001,
        requestId: 'r1',
        errors: [
          { in: 'query', field: 'limit', rule: 'max_value', message: 'must be at most 100', params: { max: 100 } },
          {
            in: 'body',
            field: 'teachers[0].name',
            pointer: '#/teachers/0/name',
            rule: 'required',
            message: 'is required',
          },
        ],
      },
    });
  });

  test.each([
    [false, ['id not_allowed', 'name min_length', 'name starts_with', 'age min_value']],
    ['field', ['id not_allowed', 'name min_length', 'age min_value']],
    [true, ['id not_allowed']],
  ])('failFast %s', async (failFast, expected) => {
    const { body } = await invoke(define({ ...create, failFast }, vi.fn()), { body: { id: '1', name: 'x', age: 1 } });
    expect(brief(body.errors)).toEqual(expected);
    expect(body.truncated).toBeUndefined();
  });

  const malformed = (detail) => ({ status: 400, type: '/problems/malformed-body', code: 40002, detail });
  const atRoot = (rule, message) => ({ code: 40001, errors: [{ in: 'body', field: '', pointer: '#', rule, message }] });
  test.each([
    [
      'broken JSON',
      { body: '{"name":' },
      malformed('The body is not valid JSON. The first error is at line 1, column 9.'),
    ],
    ['a missing body', { method: 'POST' }, atRoot('required', 'is required')],
    ['an empty body', { body: '' }, atRoot('required', 'is required')],
    ['a blank body', { body: ' \r\n' }, atRoot('required', 'is required')],
    ['null', { body: 'null' }, atRoot('type', 'must be an object')],
    ['an array', { body: [] }, atRoot('type', 'must be an object')],
    [
      'a __proto__ key',
      { body: '{"a":[{"__proto__":{}}]}' },
      malformed('The request has the forbidden key "__proto__".'),
    ],
    [
      'an escaped __proto__ key',
      { body: '{"name":"member1","\\u005f_proto__":1}' },
      malformed('The request has the forbidden key "__proto__".'),
    ],
    [
      'constructor.prototype',
      { body: '{"constructor":{"prototype":{}}}' },
      malformed('The request has the forbidden key "constructor.prototype".'),
    ],
    [
      'a number past the largest',
      { body: '{"name":"member1","age":1e999}' },
      malformed('The body holds a number that is too large.'),
    ],
    [
      '129 levels',
      { body: `${'['.repeat(129)}${']'.repeat(129)}` },
      malformed('The request nests deeper than 128 levels (limits.depth).'),
    ],
    [
      '50,000 levels',
      { body: `${'['.repeat(5e4)}${']'.repeat(5e4)}` },
      malformed('The request nests deeper than 128 levels (limits.depth).'),
    ],
    [
      'a wrong content type',
      { body: '<a/>', headers: { 'Content-Type': 'application/xml' } },
      {
        status: 415,
        type: 'about:blank',
        title: 'Unsupported Media Type',
        code: 41500,
        detail: 'The Content-Type must be one of: application/json.',
      },
    ],
  ])('%s gets the problem that names it, and the handler does not run', async (_, request, expected) => {
    const run = vi.fn();
    expect((await invoke(define(create, run), request)).body).toMatchObject(expected);
    expect(run).not.toHaveBeenCalled();
  });

  test('with no body schema, the body is not judged', async () => {
    const request = { body: '{broken', headers: { 'Content-Type': 'image/png', 'Content-Encoding': 'gzip' } };
    expect(
      (
        await invoke(
          define({}, () => 1),
          request,
        )
      ).status,
    ).toBe(200);
  });

  test.each([
    [0],
    [false],
    [''],
    ['text'],
    [[1]],
    [null],
    [{ code: 1, message: 'x', data: 2 }],
    [{ statusCode: 302, user: 'x' }],
  ])('the result %j is wrapped as it is', async (data) => {
    expect((await invoke(define({}, () => data))).body).toEqual({ code: 0, message: 'OK', data });
  });

  test.each([
    ['undefined is null', {}, undefined, { status: 200, body: { code: 0, message: 'OK', data: null } }],
    ['a 204 has no body', { status: 204 }, { a: 1 }, { status: 204, body: undefined }],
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
    ['envelope: false sends plain JSON', { envelope: false }, [1], { body: [1] }],
    [
      'response strips and fills',
      { response: v.object({ tags: v.nullish(v.array(v.string()), []) }) },
      { tags: null, hash: 'secret' },
      { body: { code: 0, message: 'OK', data: { tags: [] } } },
    ],
    [
      'response may be async',
      {
        response: v.pipeAsync(
          v.number(),
          v.transformAsync(async (n) => n + 1),
        ),
      },
      1,
      { body: { code: 0, message: 'OK', data: 2 } },
    ],
  ])('%s', async (_, contract, result, expected) => {
    const answer = await invoke(define(contract, () => result));
    for (const [key, value] of Object.entries(expected)) expect(answer[key]).toEqual(value);
  });

  test.each([
    [
      'a named problem',
      problems.userNotFound({ id: '$&{id}' }),
      {
        status: 404,
        type: '/problems/user-not-found',
        title: 'User Not Found',
        code: 2001,
        detail: 'There is no user $&{id}.',
      },
    ],
    ['a plain problem', new Problem(409), { status: 409, type: 'about:blank', title: 'Conflict', code: 40900 }],
    [
      'a problem with extensions',
      new Problem(402, 'Pay.', { code: 'PAY', extensions: { balance: 3, status: 200 } }),
      { status: 402, code: 'PAY', balance: 3 },
    ],
    [
      'a ValidationError',
      new ValidationError([{ field: 'name', message: 'is taken' }]),
      { status: 400, code: 40001, errors: [{ field: 'name', rule: 'check', message: 'is taken' }] },
    ],
    ['an exposed error', createError(403, 'Not yours.'), { status: 403, title: 'Forbidden', detail: 'Not yours.' }],
  ])('%s is shown, and not logged', async (_, error, expected) => {
    const logger = fakeLogger();
    const answer = await invoke(define({ logger }, throwing(error)));
    expect(answer).toMatchObject({ status: expected.status, body: expected });
    expect(logger.error).not.toHaveBeenCalled();
  });

  const bare = { type: 'about:blank', title: 'Internal Server Error', code: 50000 };
  const invalid = { type: '/problems/invalid-response', title: 'Invalid Response', code: 50001 };
  test.each([
    ['a thrown error', {}, throwing(new Error('secret')), bare],
    ['a thrown string', {}, throwing('secret'), bare],
    ['a thrown BigInt', {}, throwing(1n), bare],
    [
      "another SDK's 4xx",
      {},
      throwing(Object.assign(new Error('secret'), { statusCode: 402, headers: { a: 'secret' } })),
      bare,
    ],
    ['an unexposed http-errors error', {}, throwing(createError(502, 'secret')), bare],
    ['an exposed error with no error status', {}, throwing({ expose: true, statusCode: 302, message: 'secret' }), bare],
    ['a rule that throws', { query: v.pipe(v.object({}), v.check(throwing(new Error('secret')))) }, () => 1, bare],
    ['a cycle in a result', {}, () => cycle, invalid],
    ['a function as a result', {}, () => respond(() => 1), invalid],
    ['a result that breaks its schema', { response: v.object({ id: v.number() }) }, () => ({ id: 'secret' }), invalid],
    [
      'a problem whose extension is not JSON',
      {},
      throwing(new Problem(400, 'secret', { extensions: { cycle } })),
      invalid,
    ],
  ])('%s is a 500 that says nothing, and one log line', async (_, contract, run, expected) => {
    const consoleError = vi.spyOn(console, 'error').mockImplementation(() => {});
    expect(await invoke(define(contract, run), {}, { awsRequestId: 'r1' })).toEqual({
      status: 500,
      headers: { 'content-type': 'application/problem+json' },
      body: { ...expected, status: 500, instance: '/', requestId: 'r1' },
    });
    expect(consoleError.mock.calls).toEqual([[expect.stringMatching(/^\{.*"requestId":"r1".*\}$/)]]);
  });

  test.each([
    ['a handler', {}, never],
    ['an async rule', { query: v.pipeAsync(v.object({}), v.checkAsync(never)) }, () => 1],
    ['a check', { check: never }, () => 1],
    ['an async response schema', { response: v.pipeAsync(v.any(), v.checkAsync(never)) }, () => 1],
  ])('%s that outlasts the function gets a 504', async (_, contract, run) => {
    const { body } = await invoke(define({ ...contract, logger: fakeLogger() }, run), {}, endingIn(60));
    expect(body).toMatchObject({ status: 504, title: 'Gateway Timeout', code: 50400 });
  });

  test.each([[''], [{}], [null], [{ headers: null, body: null }]])(
    'the fixture %j is an HTTP request',
    async (event) => {
      expect(await define({}, () => 1)(event, {})).toMatchObject({ statusCode: 200 });
    },
  );

  test.each([['{"name":"member1"}'], [{ name: 'member1' }]])(
    'a fixture typed by hand may have the body %j',
    async (body) => {
      const handler = define({ ...create, path: v.object({ id: v.number() }) }, ({ body, path }) => [body, path]);
      const response = await handler({ body, pathParameters: { id: 7 } }, {});
      expect(JSON.parse(response.body).data).toEqual([{ name: 'member1' }, { id: 7 }]);
    },
  );

  test.each([
    ['SQS', { Records: [{ body: '{}' }] }],
    ['a direct call', { name: 'member1' }],
    ['an authorizer', { ...httpEvent(), type: 'REQUEST', methodArn: 'arn' }],
    ['a WebSocket', { requestContext: { connectionId: 'c' }, body: '{}' }],
    ['a Bedrock agent', { messageVersion: '1.0', apiPath: '/a', httpMethod: 'GET' }],
    ['a list', []],
  ])('an event from %s gets no HTTP answer', async (_, event) => {
    await expect(define({}, () => 1)(event, {})).rejects.toThrow(/not an HTTP request/);
  });

  test('nothing that the user sent, returned or threw is written to', async () => {
    const marker = { after: (request) => void Object.assign(request.response.headers, { a: '1' }) };
    const contract = {
      body: v.pipe(
        v.object({ n: v.number() }),
        v.transform(({ n }) => ({ n: n + 1 })),
      ),
      use: [{ ...marker, onError: marker.after }],
    };
    const event = freeze(httpEvent({ body: { n: 1 } }));
    const reply = freeze(respond(1, { headers: { b: '2' }, cookies: ['c=3'] }));
    const problem = freeze(new Problem(401, 'No.', { headers: { b: '2' } }));

    const echo = define(contract, ({ body }) => body);
    expect([(await echo(event, {})).body, (await echo(event, {})).body]).toEqual(
      Array(2).fill('{"code":0,"message":"OK","data":{"n":2}}'),
    );
    expect(await define(contract, () => reply)(event, {})).toMatchObject({
      statusCode: 200,
      headers: { a: '1', b: '2' },
    });
    expect(await define(contract, throwing(problem))(event, {})).toMatchObject({
      statusCode: 401,
      headers: { a: '1', b: '2' },
    });
  });

  test("a user's list of header values is not written to", async () => {
    const headers = { Link: ['a'] };
    const use = [{ after: ({ response }) => void response.headers.Link?.push?.('b') }];
    expect((await invoke(define({ use }, () => respond(1, { headers })))).status).toBe(200);
    expect(headers).toEqual({ Link: ['a'] });
  });

  test('check runs last, across the parts', async () => {
    const check = vi.fn(async ({ path, body }) =>
      path.id === body.id ? [] : [{ in: 'body', field: 'id', message: 'must match the path' }],
    );
    const handler = define({ path: v.object({ id: v.number() }), body: v.object({ id: v.number() }), check }, () => 1);
    const send = (id) => invoke(handler, { pathParameters: { id: '1' }, body: { id } });

    expect(brief((await send('1')).body.errors)).toEqual(['id type']);
    expect(check).not.toHaveBeenCalled();
    expect((await send(2)).body.errors).toEqual([
      { in: 'body', field: 'id', pointer: '#/id', rule: 'check', message: 'must match the path' },
    ]);
    expect((await send(1)).status).toBe(200);
  });
});
