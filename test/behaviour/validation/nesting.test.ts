import * as v from 'valibot';
import { expect, test } from 'vitest';
import { query } from '../../support/schemas.ts';

const LONG = 'k'.repeat(40);
const Records = v.record(v.string(), v.union([v.number(), v.lazy(() => Records)]));

test('a long key nests as a short one does', async () => {
  const deep = Array.from({ length: 60 }).reduce((a) => ({ a }), { x: 1, y: 2 });
  expect(await query(Records, `a${'[a]'.repeat(59)}[x]=1&a${'.a'.repeat(59)}.y=2`)).toEqual(deep);
});

test.each([
  ['v.unknown', v.unknown(), { [LONG]: '1' }],
  ['v.custom', v.custom((value) => LONG in value), { [LONG]: '1' }],
  ['a getter that reads it', v.lazy((value) => (LONG in value ? Records : v.never())), { [LONG]: 1 }],
  ['v.message', v.message(Records, 'No.'), { [LONG]: 1 }],
  ['a record with no recursion', v.record(v.string(), v.number()), { [LONG]: 1 }],
  ['a variant', v.variant(LONG, [v.object({ [LONG]: v.literal(1), more: v.optional(Records) })]), { [LONG]: 1 }],
])('beside a recursive schema, a long key reaches %s in an ordinary object', async (_, a, expected) => {
  const schema = v.object({ a, tree: v.optional(Records) });
  expect(await query(schema, `a[${LONG}]=1`)).toEqual({ a: expected });
  expect(await query(v.config(schema, {}), `a[${LONG}]=1`)).toEqual({ a: expected });
});

test.each([
  [v.array(Records), `a[0][${LONG}]=1`, [{ [LONG]: 1 }]],
  [v.looseTuple([Records]), `a[0][x]=1&a[1][${LONG}]=1`, [{ x: 1 }, { [LONG]: '1' }]],
  [v.any(), `a=1&a[${LONG}]=2`, ['1', { [LONG]: '2' }]],
])('$type gets a long key from %s', async (a, text, expected) => {
  expect(await query(v.object({ a, tree: v.optional(Records) }), text)).toEqual({ a: expected });
});

test.each([
  ['a[b=1', { 'a[b': 1 }],
  ['[a]=1', { '[a]': 1 }],
  [`a.${'b'.repeat(999)}=1`, { [`a.${'b'.repeat(999)}`]: 1 }],
])('the key of %s stays as it is', async (text, expected) => {
  expect(await query(Records, text)).toEqual(expected);
});
