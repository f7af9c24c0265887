import { defineGroups } from 'lambda-gate';
import * as v from 'valibot';
import { describe, expect, test } from 'vitest';
import { g, judge } from '../../support/groups.ts';

describe('g.only', () => {
  const Model = v.object({ a: g.only(['create', 'update'], v.string()), b: g.only('admin', v.optional(v.number())) });

  test.each([
    ['create', { a: 'a' }, { a: 'a' }],
    ['create', {}, ['a required']],
    ['patch', {}, {}],
    [['create', 'update'], { a: 'a' }, { a: 'a' }],
    ['create', { a: 'a', b: 1 }, ['b not_allowed']],
    ['admin', { a: 'a', b: 1 }, ['a not_allowed']],
    ['view', { a: 'a', b: 1 }, {}],
  ])('under %s judges %j', async (group, body, expected) => {
    expect(await judge(Model, group, body)).toEqual(expected);
  });
});

test.each([
  ['g.only with an unknown group', () => g.only(['craete'], v.string()), /unknown group "craete"/],
  ['g.only with no group', () => g.only([], v.string()), /g\.only takes groups and a schema/],
  ['g.only with no schema', () => g.only('create', v.string), /g\.only takes groups and a schema/],
  ['g.required with no schema', () => g.required(v.email()), /g\.required takes a schema/],
  ['g.field with no schema', () => g.field({ default: 1 }), /"default" in g\.field must be/],
  ['g.rule with a transformation after a validation', () => g.rule('create', v.email(), v.trim()), /only validations/],
  ['g.rule around another', () => g.rule('create', g.rule('update', v.email())), /only validations/],
  ['g.rule with nothing for an action', () => g.rule('create', undefined), /only validations/],
  ['an unknown group in followedBy', () => defineGroups({ a: { followedBy: ['b'] } }), /unknown group "b"/],
  ['an option of the wrong type', () => defineGroups({ a: { strip: 1 } }), /"strip" in the group "a"/],
])('%s is a mistake', (_, define, message) => {
  expect(define).toThrow(message);
});

test('a model is resolved once for each group', () => {
  const Model = v.object({ a: g.only('create', v.string()) });
  expect(g.resolve(Model, 'create')).toBe(g.resolve(Model, ['create']));
  expect(g.resolve(Model, 'create')).not.toBe(g.resolve(Model, 'update'));
});
