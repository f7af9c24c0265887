import { validate } from 'lambda-gate';
import { lengthBetween, notBlank, noWhitespace, password } from 'lambda-gate/rules';
import * as v from 'valibot';
import { describe, expect, test } from 'vitest';

const passes = (rule, value) => validate(v.pipe(v.any(), rule), value).success;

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

test('lengthBetween takes both of its bounds, in text and in arrays', () => {
  const values = ['', 'a', 'ab', 'abc', [], [1], [1, 2], [1, 2, 3]];
  expect(values.filter((value) => passes(lengthBetween(1, 2), value))).toEqual(['a', 'ab', [1], [1, 2]]);
  expect(passes(lengthBetween(0, 0), '')).toBe(true);
});
