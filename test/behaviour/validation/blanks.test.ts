import { defineGroups, validate } from 'lambda-gate';
import { direct } from 'lambda-gate/events';
import { invoke } from 'lambda-gate/testing';
import * as v from 'valibot';
import { describe, expect, test } from 'vitest';
import { brief, ways } from '../../support/ways.ts';

const g = defineGroups({ patch: { partial: true } });
const Text = v.nullable(v.pipe(v.string(), v.email()));

describe.each([
  ['json', false],
  ['json', true],
  ['text', false],
  ['text', true],
])('with blankAsNull, from %s, and blankAsAbsent: %s', (from, blankAsAbsent) => {
  const verdictOn = (schema, value) => {
    const { output, errors } = validate(schema, value, { from, blankAsAbsent, blankAsNull: true });
    return errors ? brief(errors) : output;
  };

  test.each([
    ['nullable', Text],
    ['nullish', v.nullish(v.number())],
    ['an optional around a nullable', v.optional(v.nullable(v.date()), null)],
    ['a nullable object', v.nullable(v.object({}))],
    ['a pipe', v.pipe(Text, v.description('a'))],
    ['a union with null', v.union([v.string(), v.null()])],
    ['v.null', v.null()],
    ['v.message', v.message(Text, 'no')],
    ['a lazy schema', v.lazy(() => Text)],
    ['an intersection', v.intersect([Text, v.any()])],
  ])('a blank for %s is null', (_, a) => {
    for (const blank of ['', ' \t']) {
      expect(verdictOn(v.object({ a }), { a: blank })).toEqual({ a: null });
      expect(verdictOn(v.record(v.string(), v.array(a)), { list: [blank] })).toEqual({ list: [null] });
      expect(verdictOn(a, blank)).toBe(null);
    }
  });

  test('a blank for a field that takes no null is as it was', () => {
    const schema = v.object({
      a: v.optional(v.string()),
      b: v.any(),
    });
    const { output } = validate(v.partial(schema), { a: ' ', b: ' ' }, { from, blankAsAbsent });
    expect(verdictOn(v.partial(schema), { a: ' ', b: ' ' })).toEqual(output);
  });

  test('other text is kept, and a null gets its default', () => {
    const schema = v.object({ a: v.nullable(v.string()), b: v.nullable(v.string(), 'd') });
    expect(verdictOn(schema, { a: ' x ', b: '' })).toEqual({ a: ' x ', b: 'd' });
  });
});

test.each(Object.keys(ways))(
  'through %s, a blank clears a field in every part of a patch, cold and warm',
  async (way) => {
    const Part = v.object({ a: v.nullish(v.number()), b: v.nullish(v.number()) });
    const contract = {
      blankAsNull: true,
      groups: g,
      group: 'patch',
      query: Part,
      headers: Part,
      cookies: Part,
      body: Part,
    };
    const handler = ways[way](contract, ({ query, headers, cookies, body }) => [query, headers, cookies, body]);
    for (let call = 0; call < 35; call++) {
      const { body } = await invoke(handler, { url: '/?a=', headers: { a: '', Cookie: 'a=' }, body: { a: ' ' } });
      expect(body.data).toEqual(Array(4).fill({ a: null }));
    }
  },
);

test('other events take the setting too, and without it a blank is text', async () => {
  const body = v.object({ a: v.nullable(v.string()) });
  expect(await direct({ body, blankAsNull: true }, (input) => input.body)({ a: '' })).toEqual({ a: null });
  expect(await direct({ body }, (input) => input.body)({ a: '' })).toEqual({ a: '' });
});
