import { expect, test } from 'vitest';
import { compile, tsc } from './typescript.ts';

test('the type tests in test/types hold', () => {
  expect(tsc('test/tsconfig.json')).toBe('');
});

test.each([
  ['a grouped body with no group', 'api({ body: Model }, () => 1)', /add `group`/, 1000],
  ['an unknown group', "api({ body: Model, group: 'craete' }, () => 1)", /Did you mean '"create"'/, 300],
  [
    'a name that is not in oneOf',
    "api({ body: Model, group: { oneOf: ['create'], pick: () => 'update' } }, () => 1)",
    /"create"/,
    300,
  ],
  [
    'an unknown name in oneOf',
    "api({ body: Model, group: { oneOf: ['craete'], pick: () => 'create' } }, () => 1)",
    /Did you mean/,
    300,
  ],
  [
    "a wrong field in an async handler's result",
    "api({ response: View }, async () => ({ id: 'a', list: [{ n: 'b' }] }))",
    /result\.list\[\]\.n does not fit/,
    300,
  ],
])('the error for %s is short, and says what to do', (_, call, words, maxLength) => {
  const said = compile({
    'mistake.ts': `
      import { createApi, defineGroups } from 'lambda-gate';
      import * as v from 'valibot';
      const g = defineGroups({ create: {}, update: {} });
      const api = createApi({ groups: g });
      const Model = v.object({ id: g.field({ update: v.string() }), name: v.string() });
      const View = v.object({ id: v.string(), list: v.array(v.object({ n: v.number() })) });
      ${call};`,
  });
  expect(said).toMatch(words);
  expect(said.length).toBeLessThan(maxLength);
});

test('a hover shows a plain object type', () => {
  // An error prints a type as a hover does.
  const said = compile({
    'hover.ts': `
      import { createApi, defineGroups } from 'lambda-gate';
      import * as v from 'valibot';
      const g = defineGroups({ create: {}, update: {} });
      const Model = v.object({ id: g.field({ update: v.string() }), list: v.array(v.object({ n: g.field({ create: v.number() }) })), z: v.string() });
      createApi({ groups: g })({ body: Model, group: 'create' }, ({ body }): number => body);`,
  });
  expect(said).toContain("Type '{ list: { n: number; }[]; z: string; }' is not assignable");
});
