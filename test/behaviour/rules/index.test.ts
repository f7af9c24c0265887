import { createApi, defineGroups, defineRule, Problem, validate, validateAsync } from 'lambda-gate';
import * as locales from 'lambda-gate/locales';
import * as rules from 'lambda-gate/rules';
import { invoke } from 'lambda-gate/testing';
import * as v from 'valibot';
import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest';

const { calendarDate, decimalMax, decimalMin, future, futureOrPresent, negative, negativeOrZero, notBlank } = rules;
const { noWhitespace, password, past, pastOrPresent, positive, positiveOrZero, precision, requiredIf, sameAs } = rules;
const { defineLocale, ...languages } = locales;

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
const passes = (rule, value) => validate(v.pipe(v.any(), rule), value).success;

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
  ['sameAs', ['b', 'a'], Pair, { a: 'x', b: 'x' }, { a: 'x', b: 'y' }, 'must be the same as a', { other: 'a' }],
  ['requiredIf', ['b', { a: 'x' }], Pair, { a: 'y' }, { a: 'x' }, 'is required'],
];

test('the table holds every rule of the entry', () => {
  expect([...EVERY_RULE.map(([name]) => name), 'defineRule'].sort()).toEqual(Object.keys(rules).sort());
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

describe('text', () => {
  test.each([
    ['empty text is blank', notBlank(), '', false],
    ['wide and non-breaking spaces are blank', notBlank(), '\u3000\u00a0\n', false],
    ['a zero is not blank', notBlank(), '0', true],
    ['a last line break is white space', noWhitespace(), 'a\n', false],
    ['empty text has no white space', noWhitespace(), '', true],
    ['a password needs 8 characters by default', password(), 'abcdefg', false],
    ['a password needs nothing else by default', password(), 'abcdefgh', true],
    ['an emoji is one character', password({ minLength: 4 }), '😀😀😀', false],
    ['four emoji are four characters', password({ minLength: 4 }), '😀😀😀😀', true],
    ['a capital of any script is upper case', password({ upper: true }), 'abcdefgÄ', true],
    ['lower case is not upper case', password({ upper: true }), 'abcdefg1', false],
    ['upper case is not lower case', password({ lower: true }), 'ABCDEFG1', false],
    ['a space is not a symbol', password({ symbol: true }), 'abc defg', false],
    ['a currency sign is a symbol', password({ symbol: true }), 'abc$defg', true],
    ['every kind counts, however late', password({ digit: true, symbol: true }), `${'a'.repeat(99)}1_`, true],
  ])('%s', (_, rule, value, verdict) => {
    expect(passes(rule, value)).toBe(verdict);
  });
});

describe('decimals', () => {
  const money = precision({ integer: 4, fraction: 2 });

  test.each([
    ['19.99 has two fraction digits', money, 19.99, true],
    ['0.1 + 0.2 has more', money, 0.1 + 0.2, false],
    ['the largest value fits', money, '-9999.99', true],
    ['one more integer digit does not', money, 10_000, false],
    ['zeros at either end do not count', money, '00012.3400', true],
    ['zeros after the point do', money, '0.001', false],
    ['zero has no digits', precision({ integer: 0, fraction: 0 }), '0.00', true],
    ['a fraction needs no integer digit', precision({ integer: 0, fraction: 1 }), '.5', true],
    ['a small number with an exponent is counted', precision({ integer: 0, fraction: 7 }), 1.5e-7, false],
    ['a large number with an exponent is counted', precision({ integer: 22, fraction: 0 }), 1e21, true],
    ['a bigint is counted', money, 12_345n, false],
    ['a bound is inclusive', decimalMin('19.99'), 19.99, true],
    ['text is compared past the reach of a number', decimalMax('0.3'), '0.30000000000000000001', false],
    ['so is a large integer', decimalMax(9_007_199_254_740_992n), '9007199254740993', false],
    ['10 is more than 9', decimalMin('9'), '10', true],
    ['-10 is less than -9', decimalMin('-9'), '-10', false],
    ['-1.5 is more than -1.55', decimalMin(-1.55), '-1.5', true],
    ['a negative value is less than a positive bound', decimalMax(1), '-5', true],
    ['a plus sign is read', decimalMin(1), '+1', true],
    ['negative zero is zero', negative(), '-0.0', false],
    ['negative zero is at least zero', positiveOrZero(), -0, true],
    ['text too small for a number is still positive', positive(), `0.${'0'.repeat(400)}1`, true],
    ['a bigint has a sign', negativeOrZero(), -1n, true],
  ])('%s', (_, rule, value, verdict) => {
    expect(passes(rule, value)).toBe(verdict);
  });

  test.each(['', ' 1', '1,5', '1.', '.', '-', '0x10', '1e3', '1e+3', '12abc', '１', Infinity, -Infinity, Number.NaN])(
    '"%s" breaks every rule on numbers',
    (value) => {
      const all = [positive(), positiveOrZero(), negative(), negativeOrZero(), decimalMin(0), decimalMax(0), money];
      expect(all.filter((rule) => passes(rule, value))).toEqual([]);
    },
  );

  test('every amount in cents up to 100 has two fraction digits', () => {
    const amounts = Array.from({ length: 10_000 }, (_, cents) => cents / 100);
    expect(validate(v.array(v.pipe(v.number(), money)), amounts).errors).toBeUndefined();
  });

  test('a bigint bound reaches the client as text', async () => {
    const { errors } = await send({ body: v.pipe(v.number(), decimalMin(10n)) }, 9);
    expect(errors).toMatchObject([{ message: 'must be a number of at least 10', params: { min: '10' } }]);
  });

  test('a query value is judged after its conversion', async () => {
    const handler = api({ query: v.object({ price: v.pipe(v.number(), money) }) }, ({ query }) => query);
    expect((await invoke(handler, { url: '/?price=19.99' })).body.data).toEqual({ price: 19.99 });
    expect(brief((await invoke(handler, { url: '/?price=19.999' })).body)).toEqual(['price precision']);
  });
});

describe('time', () => {
  const verdicts = (value) => [past(), pastOrPresent(), futureOrPresent(), future()].map((rule) => passes(rule, value));
  const [BEFORE, PRESENT, AFTER, NEVER] = [
    [true, true, false, false],
    [false, true, true, false],
    [false, false, true, true],
    [false, false, false, false],
  ];

  test.each([
    ['a millisecond ago is past', new Date('2030-06-15T11:59:59.999Z'), BEFORE],
    ['this instant is present', new Date(NOW), PRESENT],
    ['a millisecond on is future', '2030-06-15T12:00:00.001Z', AFTER],
    ['today is present all day', '2030-06-15', PRESENT],
    ['an offset counts', '2030-06-15T13:00:00+02:00', BEFORE],
    ['a time with no offset is in UTC', '2030-06-15T12:00', PRESENT],
    ['a day that does not exist is neither', '2030-02-31', NEVER],
    ['a local format is neither', '03/04/2020', NEVER],
    ['an invalid Date is neither', new Date(Number.NaN), NEVER],
  ])('%s', (_, value, expected) => {
    expect(verdicts(value)).toEqual(expected);
  });

  test.each([
    ['a Date', v.date()],
    ['text', v.string()],
  ])('the clock is read at each request, for %s', async (_, base) => {
    const handler = handlerFor({ body: v.object({ from: v.pipe(base, past()), to: v.pipe(base, future()) }) });
    const body = { from: '2030-06-15T13:00:00Z', to: '2030-06-15T13:00:00Z' };
    expect(brief((await invoke(handler, { body })).body)).toEqual(['from past']);
    vi.setSystemTime('2030-06-15T14:00:00Z');
    expect(brief((await invoke(handler, { body })).body)).toEqual(['to future']);
  });

  test.each([
    ['2000-02-29', true],
    ['1900-02-29', false],
    ['2030-04-31', false],
    ['2030-13-01', false],
    ['2030-00-10', false],
    ['2030-6-15', false],
    [NOW, false],
  ])('whether %s is a calendar date: %s', (value, verdict) => {
    expect(passes(calendarDate(), value)).toBe(verdict);
  });
});

describe('rules across keys', () => {
  const Account = v.pipe(
    v.object({
      name: v.string(),
      secret: v.pipe(v.string(), v.minLength(3)),
      again: v.string(),
      kind: v.picklist(['person', 'company']),
      vatId: v.nullish(v.string()),
    }),
    sameAs('again', 'secret'),
    requiredIf('vatId', { kind: 'company' }),
  );
  const whole = { name: 'a', secret: 'abc', again: 'abc', kind: 'person' };

  test.each([
    ['both may fail at once', { again: 'abd', kind: 'company' }, ['again', 'vatId']],
    ['an error in another field does not hide theirs', { name: 1, again: 'abd' }, ['name', 'again']],
    ['a key that has failed is not compared', { secret: 'a' }, ['secret']],
    ['null is missing', { kind: 'company', vatId: null }, ['vatId']],
    ['empty text is not missing', { kind: 'company', vatId: '' }, []],
  ])('%s, here and in plain valibot', (_, changes, fields) => {
    const value = { ...whole, ...changes };
    expect((validate(Account, value).errors ?? []).map(({ field }) => field)).toEqual(fields);
    expect((v.safeParse(Account, value).issues ?? []).map(v.getDotPath)).toEqual(fields);
  });

  describe.each(MODES)('in a partial group, with failFast: %s', (failFast) => {
    test.each([
      ['they are skipped when none of their keys is sent', { name: 'a' }, []],
      ['sameAs passes equal keys', { secret: 'abc', again: 'abc' }, []],
      ['sameAs refuses unequal keys', { secret: 'abc', again: 'abd' }, ['again same_as']],
      ['sameAs needs its own key', { secret: 'abc' }, ['again required']],
      ['sameAs needs the other key', { again: 'abc' }, ['secret required']],
      ['requiredIf needs its key when the condition holds', { kind: 'company' }, ['vatId required_if']],
      ['requiredIf does not when it does not', { kind: 'person' }, []],
      ['requiredIf passes both keys', { kind: 'company', vatId: 'X1' }, []],
      ['requiredIf needs the condition before its key is cleared', { vatId: null }, ['kind required']],
    ])('%s', async (_, body, errors) => {
      const answer = await send({ body: Account, group: 'patch', failFast }, body);
      expect(brief(answer)).toEqual(errors);
      expect(answer.data).toEqual(errors.length > 0 ? undefined : body);
    });
  });

  test('sameAs is dropped in a group that lacks one of its keys', async () => {
    const body = v.pipe(v.object({ a: v.string(), b: g.field({ create: v.string() }) }), sameAs('b', 'a'));
    expect((await send({ body, group: 'update' }, { a: 'x' })).data).toEqual({ a: 'x' });
    expect(brief(await send({ body, group: 'create' }, { a: 'x', b: 'y' }))).toEqual(['b same_as']);
  });

  test('sameAs compares dates by their time', () => {
    expect(passes(sameAs('b', 'a'), { a: new Date(1), b: new Date(1) })).toBe(true);
    expect(passes(sameAs('b', 'a'), { a: new Date(1), b: new Date(2) })).toBe(false);
  });

  test('requiredIf needs all of its conditions to hold', () => {
    const rule = requiredIf('c', { a: 1, b: 2 });
    expect([passes(rule, { a: 1, b: 2 }), passes(rule, { a: 1, b: 3 })]).toEqual([false, true]);
  });

  test('the function of requiredIf decides, and never sees an object that has failed', async () => {
    const when = vi.fn(({ age }) => age < 18);
    const body = v.pipe(v.object({ age: v.number(), guardian: v.optional(v.string()) }), requiredIf('guardian', when));
    expect(brief(validate(body, { age: 'x' }))).toEqual(['age type']);
    expect(v.safeParse(body, { age: 'x' }).issues).toHaveLength(1);
    expect(when).not.toHaveBeenCalled();
    expect(brief(validate(body, { age: 17 }))).toEqual(['guardian required_if']);
    expect(brief(validate(body, { age: 18 }))).toEqual([]);
    expect(brief(await send({ body, group: 'patch' }, { age: 17 }))).toEqual(['guardian required_if']);
    expect((await send({ body, group: 'patch' }, {})).data).toEqual({});
  });
});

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
      expect(spy.mock.calls).toEqual([['ab', { prefix: 'SKU-' }]]);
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
    const locale = defineLocale(locales.de, { prefix: 'muss mit {prefix} anfangen' });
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

test.each([
  ['a bound that is no number', () => decimalMin('ten'), /decimalMin takes a number/],
  ['an infinite bound', () => decimalMax(Infinity), /decimalMax takes a number/],
  ['a missing count of digits', () => precision({ integer: 2 }), /two counts/],
  ['a negative count of digits', () => precision({ integer: -1, fraction: 2 }), /two counts/],
  ['a misspelt option of password', () => password({ digits: true }), /unknown option "digits"/],
  ['a rule with no test', () => defineRule({ name: 'a', message: 'b' }), /needs a `name`/],
  ['a rule whose test is no function', () => defineRule({ name: 'a', message: 'b', test: /a/ }), /must be a function/],
])('%s is refused when the schema is defined', (_, define, message) => {
  expect(define).toThrow(message);
});
