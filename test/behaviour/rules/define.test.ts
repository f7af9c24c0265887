import { createApi, defineGroups, defineRule, Problem, validate, validateAsync } from 'lambda-gate';
import * as locales from 'lambda-gate/locales';
import * as rules from 'lambda-gate/rules';
import { invoke } from 'lambda-gate/testing';
import * as v from 'valibot';
import { describe, expect, test, vi } from 'vitest';

const g = defineGroups({
  create: { followedBy: ['stored'] },
  stored: {},
  update: {},
  patch: { extends: ['update'], partial: true },
});
const api = createApi({ groups: g, logger: { warn() {}, error() {} } });
const MODES = [false, 'field', true];
const NOW = '2030-06-15T12:00:00.000Z';

const handlerFor = (contract) => api(contract, ({ body }) => body);
const send = async (contract, body) => (await invoke(handlerFor(contract), { body })).body;
const brief = ({ errors = [] }) => errors.map(({ field, rule }) => `${field} ${rule}`);
describe('defineRule', () => {
  const definition = { name: 'prefix', message: 'must start with {prefix}' };
  const startsWith = (value, { prefix }) => value.startsWith(prefix);
  const prefixed = defineRule({ ...definition, test: startsWith });
  const error = { rule: 'prefix', message: 'must start with SKU-', params: { prefix: 'SKU-' } };

  test('is the same function in both entries', () => {
    expect(rules.defineRule).toBe(defineRule);
  });

  describe.each([
    ['sync', startsWith],
    ['async', async (...args) => startsWith(...args)],
    ['promise-returning', (...args) => Promise.resolve(startsWith(...args))],
    // biome-ignore lint/suspicious/noThenProperty: a query builder is such a thenable
    ['thenable-returning', (...args) => ({ then: (resolve) => resolve(startsWith(...args)) })],
  ])('a %s test', (_, check) => {
    const sku = (spy = check) => defineRule({ ...definition, test: spy })({ prefix: 'SKU-' });

    test.each(MODES)('is obeyed in a group, with failFast: %s', async (failFast) => {
      const contract = { body: v.array(v.pipe(v.string(), g.rule('create', sku()))), group: 'create', failFast };
      const fields = failFast === true ? ['[1]'] : ['[1]', '[2]'];
      expect((await send(contract, ['SKU-1', 'a', 'b'])).errors).toMatchObject(
        fields.map((field) => ({ field, ...error })),
      );
      expect((await send(contract, ['SKU-1'])).data).toEqual(['SKU-1']);
    });

    test('works in plain valibot', async () => {
      const schema = v.objectAsync({ id: v.pipeAsync(v.string(), sku()) });
      expect(await v.parseAsync(schema, { id: 'SKU-1' })).toEqual({ id: 'SKU-1' });
      expect((await v.safeParseAsync(schema, { id: 'a' })).issues).toMatchObject([{ message: error.message }]);
    });

    test('runs once for a value, and not on a field that has failed', async () => {
      const spy = vi.fn(check);
      const schema = v.array(v.pipe(v.string(), v.minLength(2), sku(spy)));
      expect(brief(await validateAsync(schema, ['a', 'ab', 3]))).toEqual(['[0] min_length', '[1] prefix', '[2] type']);
      expect(spy.mock.calls).toEqual([['ab', { prefix: 'SKU-' }, {}]]);
    });

    test('waits for its stage', async () => {
      const spy = vi.fn(check);
      const body = v.object({ id: v.pipe(v.string(), g.rule('stored', sku(spy))), count: v.number() });
      expect(brief(await send({ body, group: 'create' }, { id: 'a' }))).toEqual(['count required']);
      expect(spy).not.toHaveBeenCalled();
      expect(brief(await send({ body, group: 'create' }, { id: 'a', count: 1 }))).toEqual(['id prefix']);
    });
  });

  test.each([
    ['an async', async () => false],
    ['a promise-returning', () => Promise.resolve(false)],
  ])('%s test never passes for lack of waiting', (_, check) => {
    const schema = v.object({ id: v.pipe(v.string(), defineRule({ ...definition, test: check })()) });
    expect(() => v.safeParse(schema, { id: 'a' })).toThrow(/not awaited/);
    expect(() => validate(schema, { id: 'a' })).toThrow(/validateAsync/);
  });

  test.each([
    ['an error is a 500', new Error('database down'), 500],
    ['a problem is that problem', new Problem(503), 503],
  ])('a test that throws %s', async (_, thrown, status) => {
    const rule = defineRule({ ...definition, test: () => Promise.reject(thrown) });
    const answer = await send({ body: v.pipeAsync(v.number(), rule()) }, 1);
    expect(answer.status).toBe(status);
    expect(JSON.stringify(answer)).not.toContain('database');
  });

  test('a message at the place of use wins, and is filled here and in plain valibot', () => {
    const schema = v.pipe(v.string(), prefixed({ prefix: 'SKU-' }, 'lacks {prefix}'));
    expect(validate(schema, 'a').errors[0].message).toBe('lacks SKU-');
    expect(v.safeParse(schema, 'a').issues[0].message).toBe('lacks SKU-');
  });

  test('a rule with no parameters takes its message first, and sends no params', () => {
    const even = defineRule({ name: 'even', message: '{field} must be even', test: (value) => value % 2 === 0 });
    const schema = v.object({ a: v.pipe(v.number(), even()), b: v.pipe(v.number(), even('is odd')) });
    expect(validate(schema, { a: 1, b: 1 }).errors).toStrictEqual([
      { field: 'a', rule: 'even', message: 'a must be even' },
      { field: 'b', rule: 'even', message: 'is odd' },
    ]);
  });

  test('only the parameters that are plain data reach the client', async () => {
    class Client {
      token = 'secret';
    }
    const params = { prefix: 'a', since: new Date(NOW), shape: /a/, list: [1n], client: new Client(), find() {} };
    const { errors } = await send({ body: v.array(v.pipe(v.string(), prefixed(params))) }, ['b']);
    expect(errors[0].params).toEqual({ prefix: 'a', since: NOW, shape: '/a/', list: ['1'] });
  });

  test('a locale translates it under its name', () => {
    const locale = locales.defineLocale(locales.de, { prefix: 'muss mit {prefix} anfangen' });
    const schema = v.pipe(v.string(), prefixed({ prefix: 'SKU-' }));
    expect(validate(schema, 'a', { locale }).errors[0].message).toBe('muss mit SKU- anfangen');
    expect(validate(schema, 'a', { locale: locales.de }).errors[0].message).toBe('must start with SKU-');
  });

  test.each(['email', 'password', 'length'])('a rule named %s, as a built-in one is, keeps its own message', (name) => {
    const schema = v.pipe(v.any(), defineRule({ name, message: 'needs {n} parts', test: () => false })({ n: 2 }));
    expect(validate(schema, [], { locale: locales.de }).errors[0].message).toBe('needs 2 parts');
    expect(v.safeParse(schema, []).issues[0].message).toBe('needs 2 parts');
  });
});

test("a rule of one's own may be named between, and keeps its translation", () => {
  const schema = v.pipe(v.any(), defineRule({ name: 'between', message: 'is out', test: () => false })());
  const messageIn = (locale) => validate(schema, 1, { locale }).errors[0].message;
  expect([locales.de, locales.defineLocale(locales.de, { between: 'ist aus' })].map(messageIn)).toEqual([
    'is out',
    'ist aus',
  ]);
});
