import { validate } from 'lambda-gate';
import { invoke } from 'lambda-gate/testing';
import * as v from 'valibot';
import { expect, onTestFinished, test, vi } from 'vitest';
import { compiler } from '../../../src/validation/compiler.ts';
import { api } from '../../support/ways.ts';

/** Counts the functions that are compiled with the heat that users get. */
function compilations() {
  const { heat } = compiler;
  compiler.heat = 32;
  onTestFinished(() => {
    compiler.heat = heat;
  });
  return vi.spyOn(globalThis, 'Function').mock.calls;
}

const list = () => v.array(v.object({ a: v.number() }));
const items = (count) => Array(count).fill({ a: 1 });

test('a schema that outlives its first request is compiled once', () => {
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

test('a schema that v.lazy builds for each request is compiled only for a very long list', () => {
  const compiled = compilations();
  const schema = v.lazy(list);
  const counts = [32, 32, 1000, 3000].map((count) => validate(schema, items(count)).success && compiled.length);
  expect(counts).toEqual([0, 0, 0, 1]);
});

test('a body that nests too deep is refused before any action can overflow the stack on it', async () => {
  const handler = api({ body: v.object({ a: v.pipe(v.any(), v.minValue(1)) }) }, vi.fn());
  for (let call = 0; call < 40; call++) await invoke(handler, { body: { a: 1 } });
  const { status } = await invoke(handler, { body: `{"a":${'['.repeat(20_000)}${']'.repeat(20_000)}}` });
  expect(status).toBe(400);
});
