import * as v from 'valibot';
import { expect, test, vi } from 'vitest';
import { plainNodeOf } from '../../../src/validation/nodes.ts';
import { mayRepeatWork } from '../../../src/validation/overlap.ts';
import { readEveryWay } from '../../support/schemas.ts';

const next = v.lazy(() => v.null());

test.each([
  ['objects that recurse at different keys', false, [v.object({ and: next }), v.object({ not: next })]],
  [
    'objects that share only a plain key',
    false,
    [v.object({ id: v.number(), a: next }), v.object({ id: v.number(), b: next })],
  ],
  ['one option that recurses', false, [v.record(v.string(), next), v.record(v.string(), v.null())]],
  ['objects that recurse at one key', true, [v.object({ a: next }), v.object({ b: next }), v.object({ a: next })]],
  ['an object and a record', true, [v.object({ a: next }), v.record(v.string(), next)]],
  ['an object and another with a rest', true, [v.object({ a: next }), v.objectWithRest({ b: next }, next)]],
  ['an object and a lazy schema', true, [v.object({ a: next }), next]],
])('for %s, whether work may be repeated is %s', (_, expected, options) => {
  expect(mayRepeatWork(plainNodeOf(v.union(options), 'union').options, {})).toBe(expected);
});

test.each([
  ['JSON', 'body', (depth) => ({ body: `${'{"not":'.repeat(depth)}{"id":"x"}${'}'.repeat(depth)}` })],
  ['a query', 'query', (depth) => ({ url: `/?${'not.'.repeat(depth)}id=x` })],
])('in %s, a filter whose options recurse at different keys checks its leaf once', async (_, part, request) => {
  const check = vi.fn(() => true);
  const filter = v.lazy(() => Filter);
  const Filter = v.union([
    v.object({ and: v.array(filter) }),
    v.object({ not: filter }),
    v.object({ id: v.pipe(v.string(), v.check(check)) }),
  ]);
  const expected = Array.from({ length: 30 }).reduce((not) => ({ not }), { id: 'x' });
  expect(await readEveryWay(part, Filter, request(30))).toEqual(expected);
  // Three ways in, with three requests each.
  expect(check).toHaveBeenCalledTimes(9);
});
