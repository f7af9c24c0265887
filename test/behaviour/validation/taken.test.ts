import * as v from 'valibot';
import { describe, expect, test } from 'vitest';
import { g, judge } from '../../support/groups.ts';
import { answerFor, errorsOf, query, readEveryWay } from '../../support/schemas.ts';

test('5. a loose side of an intersection does not hand on a field that the group lacks', async () => {
  const Model = v.intersect([v.object({ password: g.field({ create: v.string() }) }), v.looseObject({})]);
  expect(await judge(Model, 'view', { password: 'a', b: 1 })).toEqual({ b: 1 });
  expect(await judge(Model, 'update', { password: 'a' })).toEqual(['password not_allowed']);
});

const A = v.object({ name: v.string(), role: g.field({ admin: v.string() }) });
const Loose = v.looseObject({});
const sent = { name: 'a', role: 'admin' };

const OTHERS = [
  ['a loose object', Loose],
  ['a pipe', v.pipe(Loose, v.description('x'))],
  ['a later schema of a pipe', v.pipe(v.unknown(), Loose)],
  ['an optional', v.nonNullish(v.nullish(Loose))],
  ['an object that would drop it', v.object({ name: v.string() })],
  ['a strict object', v.strictObject({ name: v.string() })],
  ['an object with a rest', v.objectWithRest({}, v.string())],
  ['a record', v.record(v.string(), v.string())],
  ['v.unknown', v.unknown()],
  ['v.custom', v.custom(() => true)],
  ['v.instance', v.instance(Object)],
  ['a lazy schema', v.lazy(() => Loose)],
  ['a lazy schema that reads its input', v.lazy((_input) => Loose)],
  ['v.message', v.message(Loose, 'No.')],
  ['v.fallback', v.fallback(Loose, {})],
  ['a resolved schema', g.resolve(Loose, 'admin')],
  ['a union whose other option declares it', v.union([v.object({ role: v.literal('member') }), Loose])],
  ['an intersection', v.intersect([Loose, Loose])],
];

describe.each([
  ['option of a union', (other) => v.union([other, A])],
  ['side of an intersection', (other) => v.intersect([A, other])],
])('a key that the group takes from an object is taken from another %s', (_name, choice) => {
  test.each(OTHERS)('that is %s', async (_, other) => {
    expect(await judge(choice(other), 'create', sent)).toEqual(['role not_allowed']);
    expect(await judge(choice(other), 'view', sent)).toEqual({ name: 'a' });
    expect(await judge(choice(other), 'create', { name: 'a' })).toEqual({ name: 'a' });
    expect(await answerFor(g.resolve(choice(other), 'view'), sent)).toEqual({ name: 'a' });
  });
});

const Tree = v.object({ ...A.entries, next: v.optional(v.lazy(() => Tree)) });
const inObject = (value) => ({ a: value });
const inList = (value) => [value];

describe.each([
  ['an object', v.object({ a: A }), inObject, 'a', [v.object({ a: Loose }), Loose, v.record(v.string(), v.any())]],
  ['a record', v.record(v.string(), A), inObject, 'a', [v.object({ a: Loose }), Loose]],
  ['an array', v.array(A), inList, '[0]', [v.array(Loose), v.looseTuple([]), v.tuple([Loose])]],
  ['a tuple', v.tuple([A]), inList, '[0]', [v.array(Loose), v.tupleWithRest([], Loose)]],
  ['a lazy schema', v.lazy(() => v.object({ a: v.lazy((_input) => A) })), inObject, 'a', [Loose]],
  ['an async lazy schema', v.object({ a: v.lazyAsync(async () => A) }), inObject, 'a', [Loose]],
  ['a recursive model', Tree, (value) => ({ name: 'a', next: { name: 'a', next: value } }), 'next.next', [Loose]],
])('below %s', (_name, taker, around, at, others) => {
  test.each([...others, v.any(), v.config(v.any(), {})])('it is taken from $type', async (other) => {
    for (const model of [v.union([other, taker]), v.intersect([other, taker])]) {
      expect(await judge(model, 'create', around(sent))).toEqual([`${at}.role not_allowed`]);
      expect(await judge(model, 'view', around(sent))).toEqual(around({ name: 'a' }));
    }
  });
});

test.each([
  ['an object', v.object({ role: v.string() })],
  ['a pipe', v.pipe(v.unknown(), v.object({ role: v.string() }))],
  ['v.message', v.message(v.object({ role: v.string() }), 'No.')],
  [
    'an intersection',
    v.intersect([v.object({ id: g.only('update', v.string()) }), v.lazy(() => v.object({ role: v.string() }))]),
  ],
])('an option that declares the key in %s keeps it', async (_, other) => {
  expect(await judge(v.union([A, other]), 'create', sent)).toEqual({ role: 'admin' });
});

test('the key is taken only at that place', async () => {
  const body = { role: 1, b: { role: 1 }, a: { b: { role: 1 } } };
  expect(await judge(v.union([v.any(), v.object({ a: A })]), 'create', body)).toEqual(body);
  expect(await judge(v.union([v.any(), v.array(A)]), 'create', { 0: sent })).toEqual({ 0: sent });
  expect(await judge(v.union([v.any(), v.tuple([A])]), 'create', [1, sent])).toEqual([1, sent]);
});

test('it is taken from the other options of a variant', async () => {
  const model = v.variant('k', [v.object({ ...A.entries, k: v.literal('a') }), v.looseObject({ k: v.literal('b') })]);
  expect(await judge(model, 'create', { k: 'b', role: 'a' })).toEqual(['role not_allowed']);
});

test('refusing wins over dropping', () => {
  const [refusing, dropping] = [g.resolve(A, 'create'), v.intersect([g.resolve(A, 'view'), v.never()])];
  expect(errorsOf(v.union([Loose, refusing, dropping]), sent)).toEqual(['role not_allowed']);
  expect(errorsOf(v.union([Loose, dropping, refusing]), sent)).toEqual(['role not_allowed']);
});

test('it is taken in a choice that valibot runs, inside v.message', async () => {
  expect(await answerFor(v.message(v.intersect([g.resolve(A, 'view'), Loose]), 'No.'), sent)).toEqual({ name: 'a' });
});

test.each([
  ['role=a', Loose, 'role'],
  ['role[]=a', Loose, 'role'],
  ['a[role]=a', v.config(v.object({ a: Loose }), {}), 'a.role'],
])('it is taken from the text %s', async (text, other, field) => {
  const model = v.union([other, v.object({ ...A.entries, a: A })]);
  expect(await query(model, text, { groups: g, group: 'create' })).toEqual([`${field} not_allowed`]);
});

test("it is taken from a result's maps, sets and instances", async () => {
  class Row {
    name = 'a';
    role = 'admin';
  }
  const response = g.resolve(v.union([v.any(), v.array(A)]), 'view');
  const result = new Set([new Row(), new Map(Object.entries(sent)), new Date(0)]);
  expect(await answerFor(response, result)).toEqual([{ name: 'a' }, { name: 'a' }, new Date(0).toJSON()]);
  expect(errorsOf(g.resolve(v.union([v.any(), A]), 'create'), new Map([['role', 'a']]))).toContain('role not_allowed');
});

test("another option's getter may throw at a value that is not meant for it", async () => {
  const unwilling = v.lazy((_input) => {
    throw new Error('Not mine.');
  });
  const model = v.variant('k', [v.object({ k: v.literal(1), a: unwilling }), v.object({ k: v.literal(2), a: Loose })]);
  expect(await judge(model, 'create', { k: 2, a: {} })).toEqual({ k: 2, a: {} });
});

test('a recursive union with such a key is judged at a depth of 100', async () => {
  const next = () => v.lazy(() => Chain);
  const Chain = v.union([v.null(), v.object({ next: next(), ...A.entries }), v.looseObject({ next: next() })]);
  const chain = (leaf) => Array.from({ length: 100 }).reduce((inner) => ({ next: inner }), leaf);
  expect(await judge(Chain, 'view', chain({ next: null, role: 'a' }))).toEqual(chain({ next: null }));
});

describe.each([
  ['trims', v.pipe(v.string(), v.trim()), (key) => ` ${key}`],
  [
    'has a function',
    v.pipe(
      v.string(),
      v.transform((key) => key.toLowerCase()),
    ),
    (key) => key.toUpperCase(),
  ],
])('a record whose key schema %s', (_name, Key, spelt) => {
  const Renaming = v.record(Key, v.unknown());
  const answerTo = (schema, body, group) => readEveryWay('body', schema, { body }, { groups: g, group });

  test('cannot make a key that the group lacks', async () => {
    const body = { name: 'a', [spelt('role')]: 'admin' };
    for (const schema of [
      v.intersect([A, Renaming]),
      v.union([Renaming, v.object({ id: v.string(), role: A.entries.role })]),
    ]) {
      expect(await answerTo(schema, body, 'create')).toEqual(['role not_allowed']);
      expect(await answerTo(schema, body, 'view')).toEqual({ name: 'a' });
    }
    expect(await answerTo(v.union([Renaming, A]), body, 'admin')).toEqual(sent);
  });

  test('nor a key that leads to one, unless its values declare it', async () => {
    const [Model, body] = [v.object({ user: A }), { [spelt('user')]: sent }];
    expect(await answerTo(v.union([Renaming, Model]), body, 'create')).toEqual(['user.role not_allowed']);
    expect(await answerTo(v.union([Model, Renaming]), body, 'view')).toEqual({ user: { name: 'a' } });
    const Declaring = v.record(Key, v.object({ role: v.string() }));
    expect(await answerTo(v.union([Model, Declaring]), body, 'create')).toEqual({ user: { role: 'admin' } });
  });
});
