import { Logger } from '@aws-lambda-powertools/logger';
import middy from '@middy/core';
import { assertValid, createApi, defineProblems, Problem, respond, ValidationError } from 'lambda-gate';
import { en, zhCN } from 'lambda-gate/locales';
import { gate } from 'lambda-gate/middy';
import { httpEvent, invoke } from 'lambda-gate/testing';
import * as v from 'valibot';
import { beforeEach, describe, expect, test, vi } from 'vitest';

import { circular } from '../../support/ways.ts';

const User = v.object({ name: v.pipe(v.string(), v.minLength(2)) });
const problems = defineProblems({
  userNotFound: { status: 404, code: 2001, title: 'User Not Found', detail: 'There is no user {id}.' },
});
const GOOD = { name: 'abc' };
const NAME_REQUIRED = { in: 'body', field: 'name', pointer: '#/name', rule: 'required', message: 'is required' };
const context = { awsRequestId: 'request-1' };

const logger = { warn: vi.fn(), error: vi.fn() };
beforeEach(() => {
  vi.clearAllMocks();
});

const fail = (error) => () => {
  throw error;
};
const BROKEN_HOOKS = [
  ['throws', fail(new Error('hook broke'))],
  ['rejects', () => Promise.reject(new Error('hook broke'))],
];

describe.each([
  ['api', (settings, work) => createApi(settings)({ body: User }, ({ body }) => work(body))],
  ['api.wrap', (settings, work) => createApi(settings).wrap({ body: User }, async ({ valid }) => work(valid.body))],
  ['gate', (settings, work) => middy(async ({ body }) => work(body)).use(gate({ ...settings, body: User }))],
])('under %s', (_, define) => {
  const call = (settings, work, body = GOOD, headers = {}) =>
    invoke(define({ logger, ...settings }, work), { url: '/users', body, headers }, context);
  const succeeding = (settings) => call(settings, (user) => user);
  const invalid = (settings, headers) => call(settings, expect.unreachable, {}, headers);
  const throwing = (settings, error) => call(settings, fail(error));
  const wire = ({ status, headers, body }) => [status, headers['content-type'], body];

  describe('the format { code: 1000, msg, data }', () => {
    const settings = {
      envelope: { code: 1000, message: 'success', keys: { message: 'msg' } },
      errorFormat: 'envelope',
      codes: { 'validation-error': 1002, 500: 5000 },
    };

    test('wraps a success', async () => {
      const { body } = await define(settings, (user) => user)(httpEvent({ body: GOOD }), context);
      expect(body).toBe('{"code":1000,"msg":"success","data":{"name":"abc"}}');
    });

    test('has the errors as the data of invalid input', async () => {
      const body = { code: 1002, msg: 'Validation Error', data: [NAME_REQUIRED] };
      expect(wire(await invalid(settings))).toEqual([400, 'application/json', body]);
    });

    test.each([
      [
        'the detail as the data of a problem',
        problems.userNotFound({ id: 7 }),
        404,
        2001,
        'User Not Found',
        'There is no user 7.',
      ],
      ['null as the data of a crash', new Error('secret'), 500, 5000, 'Internal Server Error', null],
    ])('has %s', async (_, error, status, code, msg, data) => {
      expect(wire(await throwing(settings, error))).toEqual([status, 'application/json', { code, msg, data }]);
    });

    test('is translated', async () => {
      const { body } = await invalid({ ...settings, locales: [en, zhCN] }, { 'Accept-Language': 'zh' });
      expect(body).toMatchObject({ code: 1002, msg: '参数校验失败', data: [{ message: '是必填项' }] });
    });

    test('may always have HTTP 200, and a crash is still logged', async () => {
      const errorFormat = ({ code, title, errors, detail }) =>
        respond.raw(JSON.stringify({ code, msg: title, data: errors ?? detail ?? null }), {
          status: 200,
          headers: { 'Content-Type': 'application/json' },
        });
      const body = { code: 1002, msg: 'Validation Error', data: [NAME_REQUIRED] };
      expect(wire(await invalid({ ...settings, errorFormat }))).toEqual([200, 'application/json', body]);
      const crash = await throwing({ ...settings, errorFormat }, new Error('secret'));
      expect([crash.status, crash.body.code]).toEqual([200, 5000]);
      expect(logger.error).toHaveBeenCalledOnce();
    });
  });

  test('the format { message, errors: { field: message } }', async () => {
    const errorFormat = ({ title, errors }) =>
      errors
        ? { message: 'Validation failed', errors: Object.fromEntries(errors.map((e) => [e.field, e.message])) }
        : { message: title };
    const settings = { envelope: false, failFast: 'field', errorFormat };
    const body = { message: 'Validation failed', errors: { name: 'is required' } };
    expect(wire(await invalid(settings))).toEqual([400, 'application/json', body]);
    expect((await throwing(settings, new Problem(404))).body).toEqual({ message: 'Not Found' });
    expect((await succeeding(settings)).body).toEqual(GOOD);
  });

  test("the format { code: 'VALIDATION_ERROR', errors: [{ field, message }] }", async () => {
    const settings = {
      codes: { 'validation-error': 'VALIDATION_ERROR', 500: 'INTERNAL_ERROR' },
      errorFormat: ({ code, errors }) => ({ code, errors: errors?.map(({ field, message }) => ({ field, message })) }),
    };
    const body = { code: 'VALIDATION_ERROR', errors: [{ field: 'name', message: 'is required' }] };
    expect(wire(await invalid(settings))).toEqual([400, 'application/json', body]);
    expect((await throwing(settings, new Error('secret'))).body).toEqual({ code: 'INTERNAL_ERROR' });
  });

  describe('envelope', () => {
    test.each([
      ['has a default', undefined, { code: 0, message: 'OK', data: GOOD }],
      ['may be off', false, GOOD],
      [
        'may have a text code and an empty message',
        { code: 'OK', message: '' },
        { code: 'OK', message: '', data: GOOD },
      ],
      ['may rename each key', { keys: { code: 'c', message: 'm', data: '"d"' } }, { c: 0, m: 'OK', '"d"': GOOD }],
      [
        'may have more members',
        { extra: (request) => request },
        { code: 0, message: 'OK', data: GOOD, requestId: 'request-1', locale: 'en', status: 200 },
      ],
      ['keeps its own members from `extra`', { extra: () => ({ data: 1 }) }, { code: 0, message: 'OK', data: GOOD }],
    ])('%s', async (_, envelope, body) => {
      expect(wire(await succeeding({ envelope }))).toEqual([200, 'application/json', body]);
    });

    test('takes the code and the message of one answer from respond', async () => {
      const { body } = await call({ envelope: { keys: { message: 'msg' } } }, () =>
        respond(1, { code: 7, message: 'Hi' }),
      );
      expect(body).toEqual({ code: 7, msg: 'Hi', data: 1 });
    });

    test('has its further members in a failure too', async () => {
      const envelope = { extra: ({ status }) => ({ success: status < 400 }) };
      expect((await invalid({ envelope, errorFormat: 'envelope' })).body).toMatchObject({
        code: 40001,
        success: false,
      });
    });

    test.each([...BROKEN_HOOKS, ['is not JSON', circular]])('goes without an `extra` that %s', async (_, extra) => {
      const settings = { envelope: { extra }, errorFormat: 'envelope' };
      expect((await succeeding(settings)).body).toEqual({ code: 0, message: 'OK', data: GOOD });
      expect((await invalid(settings)).body).toEqual({
        code: 40001,
        message: 'Validation Error',
        data: [NAME_REQUIRED],
      });
      expect(logger.warn).toHaveBeenCalledTimes(2);
    });
  });

  describe('errorFormat', () => {
    test('is handed the whole problem', async () => {
      expect((await invalid({ errorFormat: (problem) => ({ problem }) })).body.problem).toEqual({
        type: '/problems/validation-error',
        title: 'Validation Error',
        status: 400,
        detail: 'The request has 1 error.',
        instance: '/users',
        code: 40001,
        requestId: 'request-1',
        errors: [NAME_REQUIRED],
      });
    });

    test.each([
      ['a list', () => [1], [400, 'application/json', [1]]],
      ['text, as JSON', () => 'no', [400, 'application/json', 'no']],
      [
        'an object with a statusCode, as data',
        () => ({ statusCode: 302 }),
        [400, 'application/json', { statusCode: 302 }],
      ],
      ['respond, with no envelope', () => respond({ a: 1 }, { status: 200 }), [200, 'application/json', { a: 1 }]],
      [
        'respond.raw, with the real status',
        () => respond.raw('no'),
        [400, expect.stringMatching(/^text\/plain/), 'no'],
      ],
    ])('may return %s', async (_, errorFormat, expected) => {
      expect(wire(await invalid({ errorFormat }))).toEqual(expected);
    });

    test.each([
      ['the envelope', 'envelope'],
      ['a function', () => ({})],
      ['respond.raw', () => respond.raw('')],
    ])("keeps a problem's headers with %s", async (_, errorFormat) => {
      const problem = new Problem(429, undefined, { headers: { 'Retry-After': '60' } });
      expect((await throwing({ errorFormat }, problem)).headers['retry-after']).toBe('60');
    });

    test.each([
      ...BROKEN_HOOKS,
      ['returns nothing', () => {}],
      ['returns what is not JSON', circular],
      ['spoils the problem, then throws', (problem) => problem.errors.pop().no.such],
    ])('gives way to the standard problem if it %s', async (_, errorFormat) => {
      expect(wire(await invalid({ errorFormat }))).toMatchObject([
        400,
        'application/problem+json',
        { errors: [NAME_REQUIRED] },
      ]);
      expect(logger.warn).toHaveBeenCalledExactlyOnceWith(expect.objectContaining({ message: 'errorFormat failed.' }));
    });
  });

  describe('codes, validationStatus and typeBase', () => {
    const settings = {
      codes: { 'validation-error': 1, 'malformed-body': 0, 'invalid-response': 3, 404: 4, 500: 5 },
      validationStatus: 422,
      typeBase: 'urn:problem:',
    };
    const VALIDATION = [422, 1, 'urn:problem:validation-error'];

    test.each([
      ['invalid input', expect.unreachable, {}, VALIDATION],
      ['a thrown ValidationError', fail(new ValidationError([{ field: 'a', message: 'b' }])), GOOD, VALIDATION],
      ['assertValid', () => assertValid(User, {}), GOOD, VALIDATION],
      ['a malformed body', expect.unreachable, '{', [400, 0, 'urn:problem:malformed-body']],
      ['a result that cannot be sent', circular, GOOD, [500, 3, 'urn:problem:invalid-response']],
      ['a crash', fail(new Error('x')), GOOD, [500, 5, 'about:blank']],
      ['a plain status', fail(new Problem(404)), GOOD, [404, 4, 'about:blank']],
      ['a status that they do not name', fail(new Problem(400)), GOOD, [400, 40000, 'about:blank']],
      [
        'a problem with its own code',
        fail(problems.userNotFound({ id: 1 })),
        GOOD,
        [404, 2001, 'urn:problem:user-not-found'],
      ],
    ])('are right for %s', async (_, work, sent, expected) => {
      const { status, body } = await call(settings, work, sent);
      expect([status, body.code, body.type]).toEqual(expected);
      expect(body.status).toBe(status);
    });
  });

  describe('mapError', () => {
    const mapError = (error) => (error instanceof RangeError ? new Problem(409, 'Taken.') : undefined);

    test.each([
      ['translates what it knows', new RangeError('secret'), 409, 'Taken.'],
      ['leaves the rest a bare 500', Object.assign(new Error('secret'), { statusCode: 402 }), 500, undefined],
      ['leaves an exposed error exposed', { expose: true, statusCode: 410, message: 'Gone.' }, 410, 'Gone.'],
      ['comes before `expose`', Object.assign(new RangeError('x'), { expose: true, statusCode: 410 }), 409, 'Taken.'],
    ])('%s', async (_, error, status, detail) => {
      const { body } = await throwing({ mapError }, error);
      expect([body.status, body.detail]).toEqual([status, detail]);
    });

    test('is not asked about a problem', async () => {
      expect((await invalid({ mapError: () => new Problem(503) })).status).toBe(400);
    });

    test.each([...BROKEN_HOOKS, ['returns the error itself', (error) => error]])(
      'that %s leaves a bare 500, with the first error in the log',
      async (_, broken) => {
        const { status, body } = await throwing({ mapError: broken }, new Error('first'));
        expect([status, body.detail]).toEqual([500, undefined]);
        expect(logger.error.mock.calls).toMatchObject([[{ err: { message: 'first' } }]]);
      },
    );
  });

  describe('onProblem', () => {
    test('sees each problem once, with what was thrown, and no success', async () => {
      const onProblem = vi.fn();
      const error = new Error('x');
      await succeeding({ onProblem });
      const answers = [await invalid({ onProblem }), await throwing({ onProblem }, error)];
      expect(onProblem.mock.calls).toEqual([
        [answers[0].body, expect.any(ValidationError)],
        [answers[1].body, error],
      ]);
    });

    test.each([
      ...BROKEN_HOOKS,
      ['never settles', () => new Promise(() => {})],
      ['changes the problem', (problem) => Object.assign(problem, { status: 200, errors: [] })],
    ])('that %s costs nothing of the answer', async (_, onProblem) => {
      expect(await invalid({ onProblem })).toEqual(await invalid({}));
    });
  });

  describe('logger', () => {
    test('gets one object for a crash, with the error and its cause', async () => {
      await throwing({}, new Error('outer', { cause: new Error('inner') }));
      const err = { message: 'outer', stack: expect.stringContaining('fail.test.ts'), cause: { message: 'inner' } };
      expect(logger.error.mock.calls).toMatchObject([[{ message: expect.any(String), err, requestId: 'request-1' }]]);
    });

    test("hears nothing of a success or of a client's mistake", async () => {
      await succeeding({});
      await invalid({});
      await throwing({}, new Problem(404));
      expect([...logger.warn.mock.calls, ...logger.error.mock.calls]).toEqual([]);
    });

    test.each([['is not set', undefined], ...BROKEN_HOOKS.map(([name, hook]) => [name, { warn: hook, error: hook }])])(
      'that %s leaves one line of JSON on the console',
      async (_, broken) => {
        const printed = vi.spyOn(console, 'error').mockImplementation(() => {});
        expect((await throwing({ logger: broken }, new Error('one\ntwo'))).status).toBe(500);
        expect(printed).toHaveBeenCalledExactlyOnceWith(expect.not.stringContaining('\n'));
        expect(JSON.parse(printed.mock.calls[0][0]).err.message).toBe('one\ntwo');
      },
    );

    test("may be Powertools'", async () => {
      const written = vi.spyOn(process.stderr, 'write').mockImplementation(() => true);
      await throwing({ logger: new Logger({ logLevel: 'INFO' }) }, new Error('broke'));
      const lines = written.mock.calls.map(([line]) => JSON.parse(line));
      expect(lines).toMatchObject([{ level: 'ERROR', requestId: 'request-1', err: { message: 'broke' } }]);
    });
  });

  describe('handleErrors: false', () => {
    test.each([
      ['an error', new Error('x')],
      ['a problem', new Problem(404)],
      ['text', 'no'],
    ])('throws on %s that the handler throws', async (_, error) => {
      await expect(throwing({ handleErrors: false }, error)).rejects.toBe(error);
      expect(logger.error).not.toHaveBeenCalled();
    });

    test.each([
      ['invalid input', {}, 40001],
      ['a malformed body', '{', 40002],
    ])('still answers %s', async (_, body, code) => {
      expect((await call({ handleErrors: false }, expect.unreachable, body)).body.code).toBe(code);
    });
  });
});

describe('settings are inherited', () => {
  const team = createApi({
    envelope: { code: 1000, keys: { message: 'msg' } },
    codes: { 404: 4, 409: 9 },
    errorFormat: 'envelope',
  });
  const bodyOf = async (api, contract, work = () => 1) => (await invoke(api(contract, work))).body;

  test('envelope and codes merge by key, and leave the parent as it was', async () => {
    const child = team.extend({ envelope: { keys: { data: 'result' } }, codes: { 409: 10 } });
    expect(await bodyOf(child, { envelope: { message: 'done' } })).toEqual({ code: 1000, msg: 'done', result: 1 });
    expect((await bodyOf(child, {}, fail(new Problem(404)))).code).toBe(4);
    expect((await bodyOf(child, {}, fail(new Problem(409)))).code).toBe(10);
    expect(await bodyOf(team, {}, fail(new Problem(409)))).toEqual({ code: 9, msg: 'Conflict', data: null });
  });

  test('envelope: true turns the inherited shape back on', async () => {
    const plain = team.extend({ envelope: false });
    expect(await bodyOf(plain, {})).toBe(1);
    expect(await bodyOf(plain, { envelope: true })).toEqual({ code: 1000, msg: 'OK', data: 1 });
  });

  test("errorFormat: 'problem' goes back to the standard", async () => {
    expect(await bodyOf(team, { errorFormat: 'problem' }, fail(new Problem(404)))).toMatchObject({
      title: 'Not Found',
    });
  });
});

test('`response` strips what it does not list, and fills its defaults', async () => {
  const response = v.object({ name: v.string(), tags: v.nullish(v.array(v.string()), []) });
  const handler = createApi()({ response }, () => ({ name: 'a', tags: null, hash: 'secret' }));
  expect((await invoke(handler)).body.data).toEqual({ name: 'a', tags: [] });
});

describe.each([
  ['api.wrap', (contract, old) => createApi().wrap(contract, old)],
  ['gate', (contract, old) => middy(old).use(gate(contract))],
])('an old handler, adopted with %s', (_, adopt) => {
  const crash = new Error('crash');
  const results = {
    created: { statusCode: 201, headers: { Location: '/users/1' }, body: '{ "name": "abc", "hash": "secret" }' },
    missing: { statusCode: 404, body: '{"error":"no such user"}' },
    moved: { statusCode: 302, headers: { Location: '/' }, body: '' },
    csv: { statusCode: 200, headers: { 'Content-Type': 'text/csv' }, body: '1' },
    text: { statusCode: 200, body: 'plain words' },
    bytes: { statusCode: 200, isBase64Encoded: true, body: '1234' },
  };
  const old = async (event) => structuredClone(results[event.queryStringParameters.want]) ?? Promise.reject(crash);
  const request = (want, body = GOOD) => ({ url: `/users?want=${want}`, body });
  const first = { body: User, envelope: false, handleErrors: false };
  const second = { ...first, envelope: { rewrap: true }, response: User };

  test.each(Object.keys(results))('at first returns what it did for "%s"', async (want) => {
    expect(await adopt(first, old)(httpEvent(request(want)), context)).toEqual(results[want]);
  });

  test.each([
    ['at first', first],
    ['with the envelope', second],
  ])('%s throws what it did, and never sees an invalid request', async (_, contract) => {
    const spy = vi.fn(old);
    expect((await invoke(adopt(contract, spy), request('created', {}))).body.errors).toEqual([NAME_REQUIRED]);
    expect(spy).not.toHaveBeenCalled();
    await expect(invoke(adopt(contract, spy), request('crash'))).rejects.toBe(crash);
  });

  test('with the envelope has its 2xx JSON wrapped and stripped', async () => {
    const { status, headers, body } = await invoke(adopt(second, old), request('created'));
    expect([status, headers.location, body]).toEqual([201, '/users/1', { code: 0, message: 'OK', data: GOOD }]);
  });

  test.each(['missing', 'moved', 'csv', 'text', 'bytes'])(
    'with the envelope still returns "%s" as it did',
    async (want) => {
      expect(await adopt(second, old)(httpEvent(request(want)), context)).toEqual(results[want]);
    },
  );
});

test.each([
  ['a misspelt member of the envelope', { envelope: { msg: 'a' } }, /unknown option "msg" in envelope/],
  ['a misspelt key', { envelope: { keys: { msg: 'a' } } }, /unknown option "msg" in envelope\.keys/],
  ['an unknown format', { errorFormat: 'json' }, /'problem', 'envelope' or a function/],
  ['a format in a list', { errorFormat: ['problem'] }, /'problem', 'envelope' or a function/],
  ['an envelope that is a list', { envelope: [] }, /"envelope" in the settings must be a boolean or an object/],
  ['keys that are null', { envelope: { keys: null } }, /envelope\.keys must be an object/],
  ['codes that are null', { codes: null }, /"codes" in the settings must be an object/],
  ['a code for no built-in problem', { codes: { validation: 1 } }, /unknown option "validation" in codes/],
  ['a validationStatus of success', { validationStatus: 200 }, /a status from 400 to 499/],
  ['a logger with no warn', { logger: { error() {} } }, /`warn` and `error`/],
])('%s is refused when the api is defined', (_, settings, message) => {
  expect(() => createApi(settings)).toThrow(message);
});
