import { validate } from 'lambda-gate';
import * as v from 'valibot';
import { expect, test } from 'vitest';

const fresh = () => ({ list: [[]], at: new Date(0), set: new Set([[]]), map: new Map([['a', []]]) });

function spoil({ list, at, set, map }) {
  for (const inner of [list[0], [...set][0], map.get('a')]) inner.push(1);
  at.setTime(1);
  set.add(1);
  map.set('b', 1);
}

test.each([
  ['a default', () => v.optional(v.any(), fresh()), {}],
  ['the default for a null', () => v.nullable(v.any(), fresh()), { a: null }],
  ['a default inside v.message', () => v.message(v.nullable(v.any(), fresh()), 'No.'), { a: null }],
  ['the fallback for a missing key', () => v.fallback(v.never(), fresh()), {}],
  ['the fallback for a wrong value', () => v.fallback(v.never(), fresh()), { a: 1 }],
  ['a cached output', () => v.cache(v.pipe(v.number(), v.transform(fresh))), { a: 1 }],
])('each request gets its own copy of %s', (_, field, value) => {
  const schema = v.object({ a: field() });
  spoil(validate(schema, value).output.a);
  expect(validate(schema, value).output.a).toEqual(fresh());
});

test.each([
  ['an instance', new URL('https://example.com')],
  ['an object with methods', { find() {} }],
  ['a subclass of Map', new (class extends Map {})()],
])('a default that is %s is not data, and is not copied', (_, service) => {
  expect(validate(v.object({ a: v.optional(v.any(), service) }), {}).output.a).toBe(service);
});

test('a default may hold itself', () => {
  const ring = { next: undefined };
  ring.next = ring;
  const { output } = validate(v.optional(v.any(), ring), undefined);
  expect([output === ring, output.next === output]).toEqual([false, true]);
});
