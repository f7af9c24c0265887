import { createApi, defineGroups, ValidationError, withValidation } from 'lambda-gate';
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
