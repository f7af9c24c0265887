import * as v from 'valibot';
import { describe, expect, test } from 'vitest';
import { g } from '../../support/groups.ts';
import { form, query, readEveryWay } from '../../support/schemas.ts';

const User = v.object({ name: v.string(), role: g.only('admin', v.string()) });
const Loose = v.looseObject({});
const under = (group) => ({ groups: g, group });
const answerTo = (schema, text, group) => readEveryWay('query', schema, { url: `/?${text}` }, under(group));

describe.each([
  ['a loose object', Loose],
  ['a record', v.record(v.string(), v.string())],
  ['an object with a rest', v.objectWithRest({}, v.string())],
  ['v.unknown', v.unknown()],
  ['v.custom', v.custom(() => true)],
  ['v.message', v.message(Loose, 'No.')],
  ['a lazy schema', v.lazy(() => Loose)],
])('where another option or side is %s', (_name, other) => {
  test.each([
    [v.object({ user: User }), 'user[name]', 'user[role]', 'user.role'],
    [v.object({ user: User }), 'user.name', 'user.role.x', 'user.role'],
    [v.object({ a: v.record(v.string(), User) }), 'a[7][name]', 'a[7][role]', 'a.7.role'],
    [v.object({ a: v.array(User) }), 'a[0][name]', 'a[0].role', 'a[0].role'],
    [v.object({ a: v.tuple([User]) }), 'a[0][name]', 'a[0][role][]', 'a[0].role'],
  ])('a flat key does not carry a field that the group lacks: %#', async (model, name, role, field) => {
    const text = `${name}=a&${role}=x`;
    for (const schema of [v.union([other, model]), v.intersect([model, other])]) {
      expect(await answerTo(schema, text, 'create')).toEqual([`${field} not_allowed`]);
      expect(await form(schema, text, under('create'))).toEqual([`${field} not_allowed`]);
      expect(await answerTo(schema, text, 'view')).toEqual(await answerTo(schema, `${name}=a`, 'view'));
      expect(await answerTo(schema, `${name}=a`, 'create')).toMatchObject({ [name]: 'a' });
    }
  });

  test('nor does it below the top, as an item of a list', async () => {
    const schema = v.object({ u: v.union([v.array(User), other]) });
    expect(await answerTo(schema, 'u[0][name]=a&u[0][role]=x', 'create')).toEqual(['u[0].role not_allowed']);
  });
});

const Either = v.union([Loose, v.object({ user: User })]);

test('the same name at another place passes, and so does a key in JSON that only looks nested', async () => {
  const body = { 'user[role]': 'x' };
  expect(await answerTo(Either, 'team[role]=x', 'create')).toEqual({ 'team[role]': 'x' });
  expect(await readEveryWay('body', Either, { body }, under('create'))).toEqual(body);
});

test('an empty value counts as not sent', async () => {
  expect(await query(Either, 'user[role]=', under('create'))).toEqual({});
});

test('an option that declares the field takes it', async () => {
  const Declaring = v.looseObject({ user: v.object({ role: v.string() }) });
  for (const other of [Declaring, v.message(Declaring, 'No.')]) {
    const schema = v.union([v.object({ user: User }), other]);
    expect(await answerTo(schema, 'user[role]=x', 'create')).toEqual({ user: { role: 'x' } });
  }
});
