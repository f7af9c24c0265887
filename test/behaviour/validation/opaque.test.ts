import * as v from 'valibot';
import { describe, expect, test, vi } from 'vitest';
import { answerFor, errorsOf, inJson, query, stricter, warningsOf } from '../../support/schemas.ts';
import { api } from '../../support/ways.ts';

const WRAPPERS = [
  ['v.message', (schema) => v.message(schema, 'No.')],
  ['v.config', (schema) => v.config(schema, {})],
  ['v.fallback', (schema) => v.fallback(schema, 'fallback')],
  ['v.cache', (schema) => v.cache(schema)],
  ['a copy with other code', (schema) => stricter(schema, () => false)],
];
const DAY = '2030-01-02';
const nested = (depth, level, leaf) => Array.from({ length: depth }).reduce(level, leaf);

describe.each(WRAPPERS)('inside %s', (_name, wrap) => {
  const isShort = v.check((text) => text.length < 3);

  test.each([
    [
      'the second option of a variant whose first has a callback',
      v.variant('k', [
        v.object({ k: v.literal('a'), x: v.pipe(v.string(), isShort) }),
        v.object({ k: v.literal('b'), x: v.date() }),
      ]),
      { k: 'b', x: DAY },
      { k: 'b', x: new Date(DAY) },
    ],
    [
      'the option of a union that only a callback points to',
      v.union([v.pipe(v.string(), isShort), v.date()]),
      DAY,
      new Date(DAY),
    ],
    [
      'nothing for an option whose callback passes',
      v.union([v.pipe(v.string(), v.check(Boolean)), v.date()]),
      DAY,
      DAY,
    ],
    ['the option after a v.custom', v.union([v.custom(() => false), v.date()]), DAY, new Date(DAY)],
    [
      'the option after a transformation',
      v.union([v.pipe(v.string(), v.trim(), v.length(1)), v.date()]),
      DAY,
      new Date(DAY),
    ],
    [
      'the option after one whose default breaks its own rule',
      v.union([v.object({ a: v.optional(v.pipe(v.string(), v.nonEmpty()), '') }), v.object({ at: v.date() })]),
      { at: DAY },
      { at: new Date(DAY) },
    ],
    ['below a getter that reads its input', v.lazy((_input) => v.array(v.date())), [DAY], [new Date(DAY)]],
    [
      'below another wrapper',
      v.tuple([v.fallback(v.date(), 1), v.fallback(v.date(), 2)]),
      ['x', DAY],
      [1, new Date(DAY)],
    ],
    [
      'a field beside defaults and transformations, which apply once',
      v.object({
        at: v.date(),
        a: v.optional(
          v.pipe(
            v.string(),
            v.transform((text) => `${text}!`),
          ),
          'a',
        ),
      }),
      { at: DAY },
      { at: new Date(DAY), a: 'a!' },
    ],
  ])('conversion reaches %s', async (_, schema, a, expected) => {
    expect(await inJson(v.object({ a: wrap(schema) }), { a })).toEqual({ a: expected });
  });

  test('a callback, a default and a message function run once', async () => {
    const [check, fill, word] = [vi.fn(() => true), vi.fn(() => 1), vi.fn(() => 'No.')];
    const text = v.union([v.number(word), v.pipe(v.string(), v.check(check)), v.string()]);
    await inJson(wrap(v.object({ at: v.date(), text, n: v.optional(v.number(), fill) })), { at: DAY, text: 'a' });
    expect([check, fill, word].map(({ mock }) => mock.calls.length)).toEqual([1, 1, 1]);
  });

  test.each([
    ['variant', (options) => v.variant('k', options)],
    ['union', (options) => v.union(options)],
  ])('a recursive %s is judged at a depth of 100', async (_, choice) => {
    const next = v.optional(v.lazy(() => Tree));
    const Tree = choice(['a', 'b'].map((k) => v.object({ k: v.literal(k), at: v.date(), next })));
    const tree = (at) => nested(100, (inner) => ({ k: 'b', at, next: inner }), undefined);
    expect(await inJson(wrap(Tree), tree(DAY))).toEqual(tree(new Date(DAY)));
  });

  test('a recursive union on which valibot takes exponential time is judged while that is cheap', async () => {
    const next = v.lazy(() => Tree);
    const Tree = v.union([v.null(), v.object({ next, a: v.number() }), v.object({ next, b: v.number() })]);
    const tree = (depth) => nested(depth, (inner) => ({ next: inner, b: 1 }), null);
    expect(await inJson(wrap(Tree), tree(8))).toEqual(tree(8));
    expect(await inJson(wrap(Tree), tree(100))).toEqual(['too_complex']);
    expect(errorsOf(wrap(Tree), tree(100))).toEqual(['too_complex']);
    // The budget is for the whole request.
    expect(await inJson(v.array(wrap(Tree)), Array(50).fill(tree(11)))).toEqual([
      expect.stringContaining('too_complex'),
    ]);
  });
});

test('the errors inside are those of the converted value, with nothing left out or added', async () => {
  const schema = v.config(
    v.strictObject({ a: v.number(), b: v.number(), c: v.optional(v.number()), d: v.number() }),
    {},
  );
  expect(await query(schema, 'a=x&b=1&c=&e=1')).toEqual(['a type', 'd required', 'e unknown_key']);
});

test('values after any number of replaced ones are still converted', async () => {
  const texts = [...Array(300).fill('x'), DAY];
  expect((await inJson(v.config(v.array(v.fallback(v.date(), 0)), {}), texts)).at(-1)).toEqual(new Date(DAY));
});

test('an async getter is awaited', async () => {
  const schema = v.fallbackAsync(
    v.lazyAsync(async () => v.date()),
    0,
  );
  expect(await inJson(schema, `"${DAY}"`)).toEqual(new Date(DAY));
});

test('a result in which nothing is converted reaches the schema as it is', async () => {
  class Row {
    id = 1;
  }
  const response = v.config(
    v.pipe(
      v.looseObject({}),
      v.check(() => true),
    ),
    {},
  );
  const seen = vi.fn((dataset) => dataset);
  const row = new Row();
  await answerFor({ ...response, '~run': seen }, row);
  expect(seen.mock.calls[0][0].value).toBe(row);
});

test('a pattern with the flag g is warned of, since valibot does not rewind it between items', () => {
  const body = v.config(v.array(v.pipe(v.string(), v.regex(/^opaque$/g))), {});
  expect(warningsOf(() => api({ body }, vi.fn()))).toEqual([expect.stringMatching(/\^opaque\$.*Leave out its flag/)]);
});

test.each([
  ['async', v.fallbackAsync(v.string(), 'x'), 'a'],
  ['changes the value', { ...v.string(), '~run': ({ value }) => ({ typed: true, value: `${value}!` }) }, 'a!'],
])('the code of a wrapped leaf that is %s runs only once, inside another wrapper', async (_, a, output) => {
  const schema = v.fallbackAsync(v.objectAsync({ a, at: v.date() }), null);
  expect(await inJson(schema, { a: 'a', at: DAY })).toEqual({ a: output, at: new Date(DAY) });
});
