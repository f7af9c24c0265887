import * as v from 'valibot';
import { describe, expect, test } from 'vitest';
import { g, judge } from '../../support/groups.ts';

describe('7. checks on an object', () => {
  const Range = v.object({
    from: v.optional(v.number()),
    to: g.field({ update: v.optional(v.number()) }),
    note: v.optional(v.string()),
  });

  test.each([
    [
      'a check',
      v.pipe(
        Range,
        v.check(() => true),
      ),
      'update',
    ],
    ['a transformation', v.pipe(Range, v.transform(Object.keys)), 'update'],
    [
      'a check in a rule',
      v.pipe(
        Range,
        g.rule(
          'update',
          v.check(() => true),
        ),
      ),
      'update',
    ],
    [
      'a check further up',
      v.pipe(
        v.array(v.object({ range: Range })),
        v.check(() => true),
      ),
      'update',
    ],
    [
      "a check after a field's grouped branch",
      v.pipe(
        g.field({ update: Range }),
        v.check(() => true),
      ),
      'update',
    ],
    [
      'a check on a partial object',
      v.pipe(
        v.object({ a: v.string() }),
        v.check(() => true),
      ),
      'patch',
    ],
    [
      'a check on a record of partial objects',
      v.pipe(
        v.record(v.string(), v.object({ a: v.string() })),
        v.check(() => true),
      ),
      'patch',
    ],
    [
      'a check on a lazy partial object',
      v.pipe(
        v.lazy(() => v.object({ a: v.string() })),
        v.check(() => true),
      ),
      'patch',
    ],
    [
      'a check that names a partial object',
      v.pipe(
        v.object({ a: v.object({ b: v.string() }) }),
        v.partialCheck([['a']], () => true),
      ),
      'patch',
    ],
  ])('%s is a mistake', (_, model, group) => {
    expect(() => g.resolve(model, group)).toThrow(/input type would lie.*v\.pipe\(g\.resolve/);
  });

  test('a check after g.resolve, or on an object with only rules, is fine', async () => {
    expect(
      await judge(
        v.pipe(
          g.resolve(Range, 'patch'),
          v.check(({ note }) => note === 'a'),
        ),
        'patch',
        {},
      ),
    ).toEqual(['check']);
    const Ruled = v.object({ a: v.pipe(v.string(), g.rule('create', v.email())) });
    expect(
      await judge(
        v.pipe(
          Ruled,
          v.transform(({ a }) => a),
        ),
        'create',
        { a: 'a@example.com' },
      ),
    ).toBe('a@example.com');
  });
});
