import { createApi, defineGroups, validate } from 'lambda-gate';
import {
  between,
  decimalMax,
  decimalMin,
  negative,
  negativeOrZero,
  positive,
  positiveOrZero,
  precision,
} from 'lambda-gate/rules';
import { invoke } from 'lambda-gate/testing';
import * as v from 'valibot';
import { describe, expect, test } from 'vitest';

const g = defineGroups({
  create: { followedBy: ['stored'] },
  stored: {},
  update: {},
  patch: { extends: ['update'], partial: true },
});
const api = createApi({ groups: g, logger: { warn() {}, error() {} } });
const handlerFor = (contract) => api(contract, ({ body }) => body);
const send = async (contract, body) => (await invoke(handlerFor(contract), { body })).body;
const brief = ({ errors = [] }) => errors.map(({ field, rule }) => `${field} ${rule}`);
const passes = (rule, value) => validate(v.pipe(v.any(), rule), value).success;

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

test('between takes both of its bounds, in any numeric type, and nothing beyond them', () => {
  const values = [-1, 2n, '2.0', '-1.0000000000000000001', '2.0000000000000000001', 'one', Number.NaN];
  expect(values.filter((value) => passes(between(-1, 2), value))).toEqual([-1, 2n, '2.0']);
  expect(passes(between(1, 1), 1)).toBe(true);
});
