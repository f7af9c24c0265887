import {
  assertValid,
  assertValidAsync,
  createApi,
  defineGroups,
  defineProblems,
  ensure,
  Problem,
  ValidationError,
  validate,
  validateAsync,
  withValidation,
} from 'lambda-gate';
import { de, en, fr } from 'lambda-gate/locales';
import { invoke } from 'lambda-gate/testing';
import * as v from 'valibot';
import { describe, expect, test, vi } from 'vitest';

const g = defineGroups({ create: {}, update: {} });
const Name = v.pipe(v.string(), v.trim(), v.minLength(3), v.regex(/^[a-z]*$/));
const User = v.object({ name: Name, age: v.optional(v.number(), 18) });
const Model = v.object({ id: g.field({ update: v.string() }), name: Name });
const Free = v.pipeAsync(
  v.string(),
  v.checkAsync(async (name) => name !== 'root', 'is taken'),
);

const brief = (errors) => errors.map(({ field, rule }) => `${field} ${rule}`);

function thrownBy(call) {
  try {
    call();
  } catch (error) {
    return error;
  }
  return expect.unreachable('nothing was thrown');
}

/** What a client gets, and what is logged, when a handler does this. */
async function answerTo(work, settings, request) {
  const logger = { warn: vi.fn(), error: vi.fn() };
  return { ...(await invoke(createApi({ logger, ...settings })({}, work), request)), logged: logger.error.mock.calls };
}

const asResult = (error) => {
  if (!(error instanceof ValidationError)) throw error;
  return { success: false, errors: error.errors };
};
const asserting =
  (assert) =>
  (...args) =>
    (async () => ({ success: true, output: await assert(...args) }))().catch(asResult);

describe.each([
  ['validate', async (...args) => validate(...args)],
  ['validateAsync', validateAsync],
  ['assertValid', asserting(assertValid)],
  ['assertValidAsync', asserting(assertValidAsync)],
])('%s', (_, check) => {
  test('gives the output, and leaves the input as it was', async () => {
    const input = Object.freeze({ name: ' abc ', extra: 1 });
    expect(await check(User, input)).toStrictEqual({ success: true, output: { name: 'abc', age: 18 } });
  });

  test('gives errors with a field, and no part of a request', async () => {
    expect(await check(v.array(User), [{ name: 'ab' }])).toStrictEqual({
      success: false,
      errors: [
        { field: '[0].name', rule: 'min_length', message: 'must have at least 3 characters', params: { min: 3 } },
      ],
    });
  });

  test.each([
    [undefined, ['name min_length', 'name regex', 'age type']],
    ['field', ['name min_length', 'age type']],
    [true, ['name min_length']],
  ])('obeys failFast: %s', async (failFast, errors) => {
    expect(brief((await check(User, { name: '1', age: 'x' }, { failFast })).errors)).toEqual(errors);
  });

  test.each([
    ['a missing value is required', User, undefined, [' required']],
    ['text is not converted to a number', v.number(), '1', [' type']],
    ['text is not converted to a date', v.date(), '2030-01-01', [' type']],
    [
      'a resolved model refuses a field of another group',
      g.resolve(Model, 'create'),
      { id: '1', name: 'abc' },
      ['id not_allowed'],
    ],
  ])('%s', async (_, schema, value, errors) => {
    expect(brief((await check(schema, value)).errors)).toEqual(errors);
  });

  test('speaks the language that it is given', async () => {
    expect((await check(User, {}, { locale: de })).errors[0].message).toBe('ist erforderlich');
  });

  test('stops at 100 errors', async () => {
    expect((await check(v.array(v.string()), Array(5000).fill(0))).errors).toHaveLength(100);
  });

  test('throws for a grouped model that is not resolved', async () => {
    await expect(check(Model, { id: '1', name: 'abc' })).rejects.toThrow(/g\.resolve/);
  });

  test("lets a callback's own error through", async () => {
    const schema = v.pipe(v.string(), v.transform(JSON.parse));
    await expect(check(schema, '{')).rejects.toThrow(SyntaxError);
  });
});

describe('an async schema', () => {
  const SCHEMAS = [
    ['at the root', Free, (name) => name],
    ['inside a sync object', v.object({ name: Free }), (name) => ({ name })],
    ['behind a lazy schema', v.lazy((_input) => Free), (name) => name],
  ];

  test.each(SCHEMAS)('%s makes the sync calls throw, naming their twins', (_, schema, around) => {
    expect(() => validate(schema, around('root'))).toThrow(/Use validateAsync/);
    expect(() => assertValid(schema, around('abc'))).toThrow(/Use assertValidAsync/);
  });

  test.each(SCHEMAS)('%s is awaited by the twins', async (_, schema, around) => {
    expect((await validateAsync(schema, around('root'))).errors).toMatchObject([{ message: 'is taken' }]);
    expect(await assertValidAsync(schema, around('abc'))).toEqual(around('abc'));
  });

  test('that rejects after validate has thrown leaves no unhandled rejection', async () => {
    const failing = v.pipeAsync(
      v.string(),
      v.checkAsync(() => Promise.reject(new Error('down'))),
    );
    expect(() =>
      validate(
        v.lazy((_input) => failing),
        'a',
      ),
    ).toThrow(/Use validateAsync/);
    // Vitest fails the run on one, and Node reports it after this turn.
    await new Promise(setImmediate);
  });
});

describe('what assertValid throws', () => {
  const french = { headers: { 'Accept-Language': 'fr' } };

  test('is a problem with a stack, and with no received value in it', () => {
    const error = thrownBy(() => assertValid(User, { name: 'SECRET' }));
    expect(error).toBeInstanceOf(Problem);
    expect(error).toMatchObject({ name: 'ValidationError', status: 400, message: 'The request has 1 error.' });
    expect(error.stack).toContain('validate.test.ts');
    expect(JSON.stringify(error) + error.stack).not.toContain('SECRET');
  });

  test("is answered as a request's own errors are, and not logged", async () => {
    const { status, body, logged } = await answerTo(() => assertValid(User, {}));
    expect([status, logged]).toEqual([400, []]);
    expect(body).toMatchObject({ type: '/problems/validation-error', code: 40001 });
    expect(body.errors).toEqual([{ field: 'name', rule: 'required', message: 'is required' }]);
  });

  test.each([
    ["the client's language", undefined, 'est obligatoire'],
    ['the language that it was given', de, 'ist erforderlich'],
  ])('is answered in %s', async (_, locale, message) => {
    const { body } = await answerTo(() => assertValid(User, {}, { locale }), { locales: [en, fr] }, french);
    expect(body.errors[0].message).toBe(message);
  });

  test('says when its list was cut', async () => {
    const { body } = await answerTo(() => assertValid(v.array(v.string()), Array(101).fill(0)));
    expect(body.truncated).toBe(true);
  });
});

describe('withValidation', () => {
  const args = { user: User, count: v.number() };

  test('hands the function the outputs, any further arguments and `this`, and stays synchronous', () => {
    const service = {
      add: withValidation({ args }, function (...given) {
        return [this, ...given];
      }),
    };
    expect(service.add({ name: ' abc ' }, 2, 'more')).toEqual([service, { name: 'abc', age: 18 }, 2, 'more']);
  });

  test.each([
    [undefined, ['user.name min_length', 'user.name regex', 'count required']],
    ['field', ['user.name min_length', 'count required']],
    [true, ['user.name min_length']],
  ])('names the bad arguments in order with failFast: %s, and does not call the function', (failFast, errors) => {
    const fn = vi.fn();
    const error = thrownBy(() => withValidation({ args, failFast }, fn)({ name: '1' }));
    expect(error).toBeInstanceOf(ValidationError);
    expect(brief(error.errors)).toEqual(errors);
    expect(fn).not.toHaveBeenCalled();
  });

  test('checks each call afresh', () => {
    const double = withValidation({ args: { n: v.optional(v.number(), 4) } }, (n) => n * 2);
    expect(double(1)).toBe(2);
    expect(() => double('1')).toThrow(ValidationError);
    expect(double()).toBe(8);
  });

  test("a bad argument is a 400 at its name, in the client's language", async () => {
    const add = withValidation({ args: { user: g.resolve(Model, 'create') } }, () => {});
    const { status, body } = await answerTo(() => add({}), { locales: [de] });
    expect(status).toBe(400);
    expect(body.errors).toEqual([{ field: 'user.name', rule: 'required', message: 'ist erforderlich' }]);
  });

  describe.each([
    ['returns', (value) => value],
    ['resolves to', async (value) => value],
    ['returns a promise of', (value) => Promise.resolve(value)],
  ])('what the function %s', (_, fn) => {
    const load = withValidation({ returns: User }, fn);

    test('becomes the output of `returns`', async () => {
      expect(await load({ name: 'abc', hash: 'x' })).toEqual({ name: 'abc', age: 18 });
    });

    test('is a 500 if it is bad, whose field only the log names', async () => {
      const { status, body, logged } = await answerTo(() => load({ name: 'SECRET' }));
      expect([status, body.code, body.errors]).toEqual([500, 50001, undefined]);
      expect(logged).toHaveLength(1);
      expect(logged[0][0].err.cause.message).toContain('name (regex)');
      expect(JSON.stringify(body) + logged[0][0].err.cause.message).not.toContain('SECRET');
    });
  });

  test.each([
    ['the function', { args: { name: v.string() } }, async (name) => name],
    ['an argument', { args: { name: Free } }, (name) => name],
    ['the result', { args: { name: v.string() }, returns: Free }, (name) => name],
  ])('resolves and rejects, and never throws, when %s is async', async (_, signature, fn) => {
    const checked = withValidation(signature, fn);
    await expect(checked('abc')).resolves.toBe('abc');
    await expect(checked(1)).rejects.toThrow(ValidationError);
  });

  test('waits for an async rule before it calls the function', async () => {
    const fn = vi.fn();
    await expect(withValidation({ args: { name: Free } }, fn)('root')).rejects.toMatchObject({
      errors: [{ field: 'name', message: 'is taken' }],
    });
    expect(fn).not.toHaveBeenCalled();
  });

  test("lets the function's own error through", () => {
    expect(() => withValidation({ returns: User }, JSON.parse)('{')).toThrow(SyntaxError);
  });

  test.each([
    ['a misspelt option', { arguments: args }, /unknown option "arguments"/],
    ['a list of schemas', { args: [User] }, /"args" in withValidation must be an object/],
    ['a schema in place of named ones', { args: User }, /must be a valibot schema/],
    ['a number for a name', { args: { user: User, 0: User } }, /"0" cannot name an argument/],
    ['a grouped argument', { args: { user: Model } }, /the argument "user".*g\.resolve/],
    ['a grouped result', { returns: Model }, /`returns`.*g\.resolve/],
  ])('refuses %s when it is defined', (_, signature, message) => {
    expect(() => withValidation(signature, () => {})).toThrow(message);
  });

  test('refuses a missing function when it is defined', () => {
    expect(() => withValidation({ args })).toThrow(/withValidation\(signature, fn\)/);
  });
});

describe('ensure', () => {
  const problems = defineProblems({ noUser: { status: 404, code: 2001, detail: 'There is no user {id}.' } });

  test.each([true, 1, 'a', [], {}])('passes %j, and makes no problem', (condition) => {
    const make = vi.fn();
    ensure(condition, make);
    expect(make).not.toHaveBeenCalled();
  });

  test.each([false, 0, '', null, undefined])('throws for %j', (condition) => {
    expect(() => ensure(condition, 'No.')).toThrow(Problem);
  });

  test.each([
    ['a detail is a 400', 'Too late.', { status: 400, code: 40000, type: 'about:blank', detail: 'Too late.' }],
    ['a problem is thrown as it is', problems.noUser({ id: 7 }), { status: 404, detail: 'There is no user 7.' }],
    ['a function makes the problem', () => problems.noUser({ id: 7 }), { status: 404, code: 2001 }],
  ])('%s', async (_, failure, expected) => {
    expect((await answerTo(() => ensure(false, failure))).body).toMatchObject(expected);
  });

  test('an error that is no problem is thrown as it is, and so stays hidden', async () => {
    const { status, body } = await answerTo(() => ensure(false, new Error('the password is SECRET')));
    expect(status).toBe(500);
    expect(JSON.stringify(body)).not.toContain('SECRET');
  });
});
