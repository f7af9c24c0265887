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
} from 'lambda-gate';
import { de } from 'lambda-gate/locales';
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

describe('from', () => {
  const Row = v.object({ born: v.date(), count: v.number(), tags: v.optional(v.array(v.string())) });
  const born = new Date('2000-01-02');

  test.each([
    [undefined, { born: '2000-01-02', count: 1 }, ['born type']],
    ['json', { born: '2000-01-02', count: 1 }, { born, count: 1 }],
    ['json', { born: '2000-01-02', count: '1' }, ['count type']],
    ['text', { born: '2000-01-02', count: '1', tags: 'a' }, { born, count: 1, tags: ['a'] }],
    ['text', { born: '2000-02-31', count: '' }, ['born type', 'count required']],
  ])('%s reads %j as %j', async (from, value, expected) => {
    for (const { output, errors } of [validate(Row, value, { from }), await validateAsync(Row, value, { from })]) {
      expect(output ?? brief(errors)).toEqual(expected);
    }
  });

  test('an empty text is no value', () => {
    expect(assertValid(v.optional(v.number(), 7), '', { from: 'text' })).toBe(7);
  });

  test('any other word is a mistake', () => {
    expect(() => validate(Row, {}, { from: 'form' })).toThrow(/`from` must be 'json' or 'text'/);
  });
});
