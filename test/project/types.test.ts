import { expect, test } from 'vitest';
import { compile, tsc } from './typescript.ts';

test('the type tests in test/types hold', () => {
  expect(tsc('test/tsconfig.json')).toBe('');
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
