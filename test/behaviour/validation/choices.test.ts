import { validate } from 'lambda-gate';
import * as v from 'valibot';
import { describe, expect, test } from 'vitest';
import { errorsOf, inJson, query } from '../../support/schemas.ts';

describe('a failed choice reports its closest option', () => {
  const Card = v.object({ kind: v.literal('card'), number: v.string(), cvc: v.string() });
  const Bank = v.object({ kind: v.literal('bank'), iban: v.string() });
  const Nested = v.variant('kind', [
    Card,
    v.variant('speed', [v.object({ ...Bank.entries, speed: v.picklist(['slow', 'fast']) })]),
  ]);

  describe.each([false, 'field', true])('with failFast %s', (failFast) => {
    test.each([
      ['by type', v.union([v.number(), v.pipe(v.string(), v.email())]), 'a', 'email'],
      ['by tag', v.union([Bank, Card]), { kind: 'card', iban: 'a', cvc: 'a' }, 'number required'],
      [
        'by keys',
        v.union([v.object({ a: v.string() }), v.object({ x: v.string(), y: v.string() })]),
        { x: 1, y: 'a' },
        'x type',
      ],
      ['or itself, if none is of that type', v.union([v.string(), Card]), 1, 'union'],
      ['in a variant', Nested, { kind: 'bank', speed: 'fast' }, 'iban required'],
      ['or an unknown tag', Nested, { kind: 'cash' }, 'kind variant'],
      ['or an unknown inner tag', Nested, { kind: 'bank', speed: 'now' }, 'speed variant'],
      ['or a missing tag', Nested, {}, 'kind required'],
      ['or what is no object', Nested, [], 'type'],
      [
        'among options with one tag',
        v.variant('kind', [Bank, v.object({ kind: v.literal('bank'), bic: v.string() })]),
        { kind: 'bank', bic: 1 },
        'bic type',
      ],
    ])('%s', (_, schema, value, expected) => {
      expect(errorsOf(schema, value, failFast)).toEqual([expected]);
    });
  });

  test('and names what it would take', () => {
    expect(validate(v.union([v.string(), v.literal(1), v.picklist(['a'])]), true).errors[0].message).toBe(
      'must be one of: string, 1, a',
    );
    expect(validate(Nested, { kind: 'cash' }).errors[0]).toMatchObject({
      message: 'must be one of: card, bank',
      params: { options: ['card', 'bank'] },
    });
    expect(validate(v.config(v.object({ a: v.picklist(['x', 'y']) }), {}), { a: 1 }).errors[0].message).toBe(
      'must be one of: x, y',
    );
  });
});

test('an empty tag counts as not sent, and gets its default', async () => {
  const Filter = v.variant('kind', [
    v.object({ kind: v.optional(v.literal('all'), 'all'), n: v.number() }),
    v.object({ kind: v.literal('one') }),
  ]);
  expect(await query(v.object({ f: Filter }), 'f[kind]=&f[n]=1')).toEqual({ f: { kind: 'all', n: 1 } });
  expect(await inJson(Filter, { kind: ' ', n: 1 }, { blankAsAbsent: true })).toEqual({ kind: 'all', n: 1 });
  expect(await query(v.variant('kind', [Filter.options[1]]), 'kind=')).toEqual(['kind required']);
});
