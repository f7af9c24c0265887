import * as v from 'valibot';
import { expect, test, vi } from 'vitest';
import { query, readEveryWay } from '../../support/schemas.ts';

const Texts = v.pipe(v.record(v.string(), v.string()), v.check(Boolean));
const refused = (schema) =>
  v.pipe(
    schema,
    v.check(() => false),
  );

test.each([
  [
    'one declares a key with a dot',
    [refused(v.object({ 'f.b': v.string(), f: Texts })), v.object({ f: Texts })],
    'f.a=1&f.b=2',
    { f: { a: '1', b: '2' } },
  ],
  [
    'one drops an empty item',
    [refused(v.object({ a: v.array(Texts) })), v.object({ a: v.tuple([v.optional(Texts), Texts, Texts]) })],
    'a[0]=&a[1][x]=1&a[2][x]=2',
    { a: [undefined, { x: '1' }, { x: '2' }] },
  ],
])('the options of a union share no result for text if %s', async (_, options, text, expected) => {
  expect(await readEveryWay('query', v.union(options), { url: `/?${text}` })).toEqual(expected);
});

test.each(['a', 'a'.repeat(100)])('they share the result for the same fields, such as %s', async (key) => {
  const check = vi.fn(() => true);
  const f = v.pipe(v.record(v.string(), v.string()), v.check(check));
  const next = v.optional(v.lazy(() => Either));
  const Either = v.union([refused(v.object({ f, next })), v.object({ f, next })]);
  expect(await query(Either, `f[${key}]=1`)).toEqual({ f: { [key]: '1' } });
  expect(check).toHaveBeenCalledOnce();
});

test.each([
  ['a', 'b'],
  ['a'.repeat(100), 'b'.repeat(100)],
])('they share no result for as many fields with other names, such as %s', async (a, b) => {
  const next = v.optional(v.lazy(() => Either));
  const Either = v.union([
    refused(v.object({ [`f.${a}`]: v.string(), f: Texts, next })),
    v.object({ [`f.${b}`]: v.string(), f: Texts, next }),
  ]);
  const url = `/?f.${a}=1&f.${b}=1`;
  expect(await readEveryWay('query', Either, { url })).toEqual({ [`f.${b}`]: '1', f: { [a]: '1' } });
});
