import { createApi, defineGroups, defineRule, validate } from 'lambda-gate';
import * as locales from 'lambda-gate/locales';
import * as rules from 'lambda-gate/rules';
import { invoke } from 'lambda-gate/testing';
import * as v from 'valibot';
import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest';

const { decimalMax, decimalMin } = rules;
const { password, precision } = rules;
const { defineLocale, ...languages } = locales;

const g = defineGroups({
  create: { followedBy: ['stored'] },
  stored: {},
  update: {},
  patch: { extends: ['update'], partial: true },
});
const api = createApi({ groups: g, logger: { warn() {}, error() {} } });
const NOW = '2030-06-15T12:00:00.000Z';

const handlerFor = (contract) => api(contract, ({ body }) => body);
const send = async (contract, body) => (await invoke(handlerFor(contract), { body })).body;
const brief = ({ errors = [] }) => errors.map(({ field, rule }) => `${field} ${rule}`);
beforeEach(() => {
  vi.useFakeTimers({ toFake: ['Date'], now: new Date(NOW) });
});
afterEach(() => {
  vi.useRealTimers();
});

const Pair = v.object({ a: v.optional(v.string()), b: v.optional(v.string()) });

/** Each rule: its arguments, a schema, a good and a bad value, its message and its parameters. */
const EVERY_RULE = [
  ['notBlank', [], v.string(), ' a ', ' \t', 'must not be blank'],
  ['noWhitespace', [], v.string(), 'ab', 'a b', 'must not contain white space'],
  ['positive', [], v.number(), 0.1, 0, 'must be greater than 0'],
  ['positiveOrZero', [], v.number(), 0, -0.1, 'must be at least 0'],
  ['negative', [], v.number(), -0.1, 0, 'must be less than 0'],
  ['negativeOrZero', [], v.number(), 0, 0.1, 'must be at most 0'],
  ['past', [], v.string(), '2030-06-14', '2030-06-15', 'must be a date in the past'],
  ['pastOrPresent', [], v.string(), '2030-06-15', '2030-06-16', 'must be a date in the past or the present'],
  ['future', [], v.string(), '2030-06-16', '2030-06-15', 'must be a date in the future'],
  ['futureOrPresent', [], v.string(), '2030-06-15', '2030-06-14', 'must be a date in the present or the future'],
  ['calendarDate', [], v.string(), '2028-02-29', '2030-02-29', 'must be a date that exists (YYYY-MM-DD)'],
  ['decimalMin', ['0.01'], v.number(), 0.01, 0.009, 'must be a number of at least 0.01', { min: '0.01' }],
  ['decimalMax', [9.99], v.string(), '9.990', '9.991', 'must be a number of at most 9.99', { max: 9.99 }],
  [
    'precision',
    [{ integer: 2, fraction: 2 }],
    v.number(),
    19.99,
    19.999,
    'must be a number with at most 2 digits before the point and 2 after it',
    { integer: 2, fraction: 2 },
  ],
  [
    'password',
    [{ minLength: 4, digit: true }],
    v.string(),
    'abc1',
    'abcd',
    'must have at least 4 characters, a digit',
    { minLength: 4, digit: true, upper: false, lower: false, symbol: false },
  ],
  ['between', [1, '5.5'], v.number(), 5.5, 0.9, 'must be a number from 1 to 5.5', { min: 1, max: '5.5' }],
  ['lengthBetween', [2, 3], v.string(), 'ab', 'abcd', 'must have a length from 2 to 3', { min: 2, max: 3 }],
  ['sameAs', ['b', 'a'], Pair, { a: 'x', b: 'x' }, { a: 'x', b: 'y' }, 'must be the same as a', { other: 'a' }],
  ['requiredIf', ['b', { a: 'x' }], Pair, { a: 'y' }, { a: 'x' }, 'is required'],
];

test('the table holds every rule of the entry', () => {
  expect([...EVERY_RULE.map(([name]) => name), 'commaList', 'defineRule', 'notNull', 'requiredText'].sort()).toEqual(
    Object.keys(rules).sort(),
  );
});

describe.each(EVERY_RULE)('%s', (name, args, base, good, bad, message, params) => {
  const make = (...more) => Reflect.get(rules, name)(...args, ...more);
  const rule = name.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`);
  const at = (key) => (base === Pair ? `${key}.b` : key);
  const Grouped = v.pipe(base, g.rule('create', make()));
  const Model = v.object({ x: Grouped, y: Grouped });

  test('works in plain valibot', () => {
    const schema = v.object({ x: v.pipe(base, make()) });
    expect(v.parse(schema, { x: good })).toEqual({ x: good });
    const { issues } = v.safeParse(schema, { x: bad });
    expect(issues).toMatchObject([{ kind: 'validation', type: rule, message }]);
    expect(v.getDotPath(issues[0])).toBe(at('x'));
  });

  test('leaves a value of another type to its schema', () => {
    const schema = v.pipe(base, make());
    expect(v.safeParse(schema, null).issues).toMatchObject([{ kind: 'schema' }]);
    expect(brief(validate(schema, null))).toEqual([' type']);
  });

  test('runs in its group and in no other', async () => {
    const body = { x: good, y: bad };
    const pointer = `#/${at('y').replace('.', '/')}`;
    expect((await send({ body: Model, group: 'create' }, body)).errors).toEqual([
      { in: 'body', field: at('y'), pointer, rule, message, params },
    ]);
    expect((await send({ body: Model, group: 'update' }, body)).data).toEqual(body);
  });

  test('works in a resolved model that plain valibot runs', () => {
    expect(v.safeParse(g.resolve(Model, 'create'), { x: good, y: bad }).issues).toMatchObject([{ message }]);
  });

  test.each([
    [false, ['x', 'x', 'y', 'y']],
    ['field', ['x', 'y']],
    [true, ['x']],
  ])('obeys failFast: %s', async (failFast, fields) => {
    const Twice = v.pipe(base, make(), g.rule('create', make()));
    const contract = { body: v.object({ x: Twice, y: Twice }), group: 'create', failFast };
    // A rule across keys does not judge a key that has failed.
    const expected = base === Pair ? [...new Set(fields)] : fields;
    expect(brief(await send(contract, { x: bad, y: bad }))).toEqual(expected.map((key) => `${at(key)} ${rule}`));
    expect((await send(contract, { x: good, y: good })).data).toEqual({ x: good, y: good });
  });

  test.each([
    ['text', 'will not do'],
    ['a function', () => 'will not do'],
  ])('takes a message last, as %s', (_, own) => {
    const schema = v.pipe(base, make(own));
    expect(validate(schema, bad, { locale: locales.de }).errors[0].message).toBe('will not do');
    expect(v.safeParse(schema, bad).issues[0].message).toBe('will not do');
  });

  test('has a filled message of its own in every language', () => {
    const messages = Object.values(languages).map(
      (locale) => validate(v.pipe(base, make()), bad, { locale }).errors[0].message,
    );
    expect(messages.filter((text) => text === message)).toHaveLength(1);
    expect(messages.join()).not.toMatch(/[{}]|undefined/);
  });
});

test.each([
  ['a bound that is no number', () => decimalMin('ten'), /decimalMin takes a number/],
  ['an infinite bound', () => decimalMax(Infinity), /decimalMax takes a number/],
  ['bounds in the wrong order', () => rules.between(2, '1.9'), /lower bound first/],
  ['lengths in the wrong order', () => rules.lengthBetween(2, 1), /lower one first/],
  ['a negative length', () => rules.lengthBetween(-1, 1), /whole numbers from 0/],
  ['a missing length', () => rules.lengthBetween(1, 'too long'), /whole numbers from 0/],
  ['notNull in place of a rule', () => rules.notNull('is needed'), /goes around a schema/],
  ['a missing count of digits', () => precision({ integer: 2 }), /two counts/],
  ['a negative count of digits', () => precision({ integer: -1, fraction: 2 }), /two counts/],
  ['a misspelt option of password', () => password({ digits: true }), /unknown option "digits"/],
  ['a rule with no test', () => defineRule({ name: 'a', message: 'b' }), /needs a `name`/],
  ['a rule whose test is no function', () => defineRule({ name: 'a', message: 'b', test: /a/ }), /must be a function/],
])('%s is refused when the schema is defined', (_, define, message) => {
  expect(define).toThrow(message);
});
