import { validate } from 'lambda-gate';
import * as v from 'valibot';
import { describe, expect, test, vi } from 'vitest';
import { errorsOf } from '../../support/schemas.ts';
import { api } from '../../support/ways.ts';

describe("a user's callback", () => {
  test.each([
    ['a field', (check) => v.pipe(v.string(), v.url(), check), 'x'],
    ['an object with a bad field', (check) => v.pipe(v.object({ a: v.pipe(v.string(), v.url()) }), check), { a: 'x' }],
    ['a field inside v.message', (check) => v.message(v.pipe(v.string(), v.url(), check), 'No.'), 'x'],
  ])('does not run on %s that has failed', (_, schema, value) => {
    const callback = vi.fn(() => true);
    expect(errorsOf(schema(v.check(callback)), value)).toHaveLength(1);
    expect(callback).not.toHaveBeenCalled();
  });

  test.each([
    ['beside a field that fails', (Field) => v.object({ a: Field, b: v.array(v.number()) })],
    ['in two options of a union', (Field) => v.union([v.object({ a: Field, c: v.string() }), v.object({ a: Field })])],
    ['on both sides of an intersection', (Field) => v.intersect([v.object({ a: Field }), v.object({ a: Field })])],
    ["on a variant's tag", (Field) => v.variant('a', [v.object({ a: Field })])],
  ])('runs once for a value %s', (_, around) => {
    const callback = vi.fn(() => true);
    for (const Field of [
      v.pipe(v.string(), v.check(callback)),
      v.custom(callback),
      v.pipe(v.string(), v.url(callback)),
    ]) {
      callback.mockClear();
      validate(around(Field), { a: 'x', b: ['x'] });
      expect(callback).toHaveBeenCalledTimes(1);
    }
  });

  test('runs once for a value in two pipes that share it', () => {
    const callback = vi.fn(() => true);
    const check = v.check(callback);
    validate(
      v.union([v.object({ a: v.pipe(v.string(), check), b: v.string() }), v.object({ a: v.pipe(v.any(), check) })]),
      { a: 'x' },
    );
    expect(callback).toHaveBeenCalledTimes(1);
  });

  test("in someone else's action is not taken for one of valibot's", () => {
    const requirement = /</;
    const refusing = { ...v.check((text) => !requirement.test(text)), type: 'not_matching', requirement };
    refusing['~run'] = (dataset, config) => v.check((text) => !requirement.test(text))['~run'](dataset, config);
    expect(['<', 'a'].map((a) => validate(v.object({ a: v.pipe(v.string(), refusing) }), { a }).success)).toEqual([
      false,
      true,
    ]);
  });

  test('is not run by defining a handler', () => {
    const callback = vi.fn();
    api(
      {
        body: v.object({
          a: v.message(v.optional(v.custom(callback, callback), callback), callback),
          b: v.lazy((input) => callback(input)),
        }),
      },
      vi.fn(),
    );
    expect(callback).not.toHaveBeenCalled();
  });

  test('that would never be awaited is a mistake', () => {
    const hidden = v.message(
      v.object({
        a: v.pipeAsync(
          v.string(),
          v.checkAsync(async () => false),
        ),
      }),
      'No.',
    );
    expect(() => api({ body: hidden }, vi.fn())).toThrow(/would not be awaited/);
  });
});

test.each([
  ['in a pipe', (text) => text],
  ['beside a callback', (text) => v.pipe(text, v.check(Boolean))],
  ['inside v.message', (text) => v.message(text, 'No.')],
])('a pattern with the flag g or y starts afresh for each request %s', (_, around) => {
  vi.spyOn(console, 'warn').mockImplementation(() => {});
  for (const pattern of [/^[a-z]+$/g, /[a-z]+/y]) {
    const schema = v.object({ a: around(v.pipe(v.string(), v.regex(pattern))) });
    expect(['ab', 'ab', '1', 'ab'].map((a) => validate(schema, { a }).success)).toEqual([true, true, false, true]);
  }
});
