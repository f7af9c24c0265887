import { validate } from 'lambda-gate';
import { invoke } from 'lambda-gate/testing';
import * as v from 'valibot';
import { expect, onTestFinished, test, vi } from 'vitest';
import { compiler } from '../../../src/compile/index.ts';
import { api } from '../../support/ways.ts';

const compilations = () => vi.spyOn(globalThis, 'Function').mock.calls;

const list = () => v.array(v.object({ a: v.number() }));
const items = (count) => Array(count).fill({ a: 1 });

test('a schema that `validate` gets a second time is compiled once', () => {
  const compiled = compilations();
  const schema = list();
  const counts = [1, 2, 3].map(() => validate(schema, items(40)).success && compiled.length);
  expect(counts).toEqual([0, 1, 1]);
});

test("a contract's schema is compiled whole at its first request, and not before", async () => {
  const compiled = compilations();
  const handler = api({ body: v.object({ list: list(), b: v.object({}) }) }, () => 1);
  expect(compiled).toHaveLength(0);
  for (let call = 0; call < 3; call++) {
    expect((await invoke(handler, { body: { list: items(40), b: {} } })).status).toBe(200);
    expect(compiled).toHaveLength(1);
  }
});

test('a long list beside a callback is compiled too, and the callback runs once for each request', () => {
  const compiled = compilations();
  const callback = vi.fn(() => true);
  const schema = v.object({ name: v.pipe(v.string(), v.check(callback)), list: list() });
  expect(validate(schema, { name: 'a', list: items(200) }).output.list).toEqual(items(200));
  expect(compiled).toHaveLength(1);
  expect(validate(schema, { name: 'a', list: [{}] }).errors).toMatchObject([{ field: 'list[0].a' }]);
  expect(callback).toHaveBeenCalledTimes(2);
});

test('where code cannot be made from text, the closures give the same answer', () => {
  onTestFinished(() => {
    compiler.enabled = true;
  });
  const refuses = vi.spyOn(globalThis, 'Function').mockImplementation(function refuse() {
    throw new EvalError('Not allowed.');
  });
  for (const schema of [list(), list()])
    for (let call = 0; call < 3; call++) expect(validate(schema, items(2)).output).toEqual(items(2));
  expect(refuses).toHaveBeenCalledOnce();
});

test('a body that nests too deep is refused before any action can overflow the stack on it', async () => {
  const handler = api({ body: v.object({ a: v.pipe(v.any(), v.minValue(1)) }) }, vi.fn());
  for (let call = 0; call < 40; call++) await invoke(handler, { body: { a: 1 } });
  const { status } = await invoke(handler, { body: `{"a":${'['.repeat(20_000)}${']'.repeat(20_000)}}` });
  expect(status).toBe(400);
});

const Row = v.object({ a: v.number(), b: v.optional(v.string()) });
const nested = (levels) => `${'['.repeat(levels)}${']'.repeat(levels)}`;

/** Each holds a row, or a value that no schema looks into, where its JSON has `@`. */
const PLACES = [
  ['a key that is dropped', Row, '{"a":1,"c":@}'],
  ['a dropped key in the place of an optional one', v.array(Row), '[{"a":1,"b":"b"},{"a":1,"c":@}]'],
  ['a loose object', v.looseObject(Row.entries), '{"a":1,"c":@}'],
  ['the rest of an object', v.objectWithRest(Row.entries, v.unknown()), '{"a":1,"c":@}'],
  ['a record', v.record(v.string(), v.unknown()), '{"c":@}'],
  ['an item past the end of a tuple', v.tuple([v.number()]), '[1,@]'],
  ['a field that takes anything', v.object({ c: v.nullable(v.any()) }), '{"c":@}'],
  ['the second option of a union', v.union([v.strictObject(Row.entries), v.object({})]), '{"a":1,"c":@}'],
  ['an object whose blanks are read', Row, '{"a":1,"b":" ","c":@}', { blankAsAbsent: true }],
];

test.each(PLACES)('compiled code lets no forbidden JSON pass in %s', async (_, body, json, settings = {}) => {
  const compiled = compilations();
  const handler = api({ body, limits: { depth: 10 }, ...settings }, () => 1);
  const statusOf = async (value) => (await invoke(handler, { body: json.replace('@', value) })).status;
  const levelsLeft = 10 - (json.startsWith('[{') ? 2 : 1);

  expect([await statusOf('{"prototype":1}'), await statusOf(nested(levelsLeft))]).toEqual([200, 200]);
  for (const value of ['{"__proto__":1}', '{"constructor":{"prototype":1}}', '1e999', nested(levelsLeft + 1)])
    expect(await statusOf(value), value).toBe(400);
  expect(compiled).toHaveLength(1);
});

test.each([
  ['its own depth', v.array(v.array(v.array(v.number()))), '[[[1]]]'],
  ['its own keys', v.object({ constructor: v.object({ prototype: v.number() }) }), '{"constructor":{"prototype":1}}'],
  ['a number that has lost digits', v.array(v.number()), '[9007199254740993]'],
  ['a literal that a long number rounds to', v.array(v.literal(2 ** 53)), '[9007199254740993]'],
])('a compiled schema does not excuse %s', async (_, body, json) => {
  const handler = api({ body, limits: { depth: 2 } }, () => 1);
  expect((await invoke(handler, { body: json })).status).toBe(400);
});

test('only a key that is a plain word is written into code', () => {
  const compiled = compilations();
  const keys = ['plain', "a':globalThis.ran=1,'b", 'a\n', 'a-b', 'class', '1', 'é'];
  const schema = v.object(Object.fromEntries(keys.map((key) => [key, v.literal(key)])));
  const value = Object.fromEntries(keys.map((key) => [key, key]));
  for (let call = 0; call < 2; call++)
    expect(Object.entries(validate(schema, value).output)).toEqual(Object.entries(value));
  expect(keys.filter((key) => compiled[0].at(-1).includes(`'${key}'`))).toEqual(['plain', 'class']);
});
