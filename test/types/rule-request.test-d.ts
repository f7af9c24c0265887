import { createApi, defineGroups, defineRule, type RuleRequest, validate } from 'lambda-gate';
import { direct } from 'lambda-gate/events';
import { gate } from 'lambda-gate/middy';
import { lengthBetween, notNull, requiredText } from 'lambda-gate/rules';
import * as v from 'valibot';
import { expectTypeOf } from 'vitest';

interface Db {
  has(name: string): boolean;
}
declare const db: Db;
const g = defineGroups({ create: { followedBy: ['stored'] }, stored: {}, view: {} });
const bare = createApi({ groups: g });
const withDb = bare.extend({ deps: async () => ({ db, more: 1 }) });
const run = () => 1;

const unused = defineRule({
  name: 'unused',
  message: 'is taken',
  test: (name: string, _params, { deps }: RuleRequest<{ db: Db }>) => !deps.db.has(name),
});
const allowed = defineRule({
  name: 'allowed',
  message: 'is barred',
  test: async (name: string, _params, { deps }: { deps: { barred: string[] } }) => !deps.barred.includes(name),
});
const own = defineRule({
  name: 'own',
  message: 'is not yours',
  test: (id: string, _params, request) => {
    expectTypeOf(request).toEqualTypeOf<RuleRequest>();
    return id === request.path?.id;
  },
});

const Name = v.pipe(v.string(), unused());
const Nested = v.object({ names: v.optional(v.array(Name)) });
const Staged = v.object({ name: v.pipe(v.string(), g.rule('stored', v.minLength(1), unused())) });
const Branched = v.object({ name: g.field({ create: Name, view: v.string() }) });
const Both = v.pipe(v.string(), g.rule('create', unused(), allowed()));

withDb({ body: Nested }, ({ body }) => expectTypeOf(body).toEqualTypeOf<{ names?: string[] | undefined }>());
withDb({ body: Staged, group: 'create' }, run);
withDb({ body: Both, group: 'create', deps: () => ({ barred: ['a'] }) }, run);
bare({ body: Name, deps: ({ headers }) => ({ db, host: headers.host }) }, run);
bare({ body: Name, deps: ({ headers }) => ({ db, host: headers.host }) }, ({ deps }) => deps.host?.length);
bare({ body: v.pipe(v.string(), own()) }, run);
gate({ body: Name, deps: () => ({ db }) });
withDb({ body: Name }, (request) => validate(Name, 'a', { request }));

// A rule that the group does not use asks for nothing.
bare({ body: Staged, group: 'view' }, run);
bare({ body: Branched, group: 'view' }, run);
bare({ body: g.resolve(Branched, 'view') }, run);
// The annotation hides the rule.
bare({ body: Name as v.GenericSchema<string> }, run);
// biome-ignore lint/suspicious/noExplicitAny: a schema from JavaScript
bare({ body: Name as any, group: 'create' }, run);

// @ts-expect-error there are no deps
bare({ body: Nested }, run);
// @ts-expect-error the same in another part
bare({ query: Nested }, run);
// @ts-expect-error the same in a result
bare({ response: Name }, () => 'a');
// @ts-expect-error the same in a later stage
bare({ body: Staged, group: 'create' }, run);
// @ts-expect-error the same in a branch of one of the groups
bare({ body: Branched, group: { oneOf: ['view', 'create'], pick: () => 'view' } }, run);
// @ts-expect-error the same in a resolved model
bare({ body: g.resolve(Staged, 'create') }, run);
// @ts-expect-error the same for an existing handler
bare.wrap({ body: Name }, async () => 1);
// @ts-expect-error the same under gate
gate({ body: Name });
// @ts-expect-error other events have no deps
direct({ body: Name }, run);
// @ts-expect-error the deps have been cleared
withDb({ body: Name, deps: false }, run);
// @ts-expect-error one of two rules is not served
withDb({ body: Both, group: 'create' }, run);
// @ts-expect-error a dep has the wrong type
bare({ body: Name, deps: () => ({ db: 'text' }) }, run);
// @ts-expect-error an inline function gives other deps
bare({ body: Name, deps: ({ headers }) => ({ host: headers.host }) }, run);
// @ts-expect-error a rule still has to fit its value
v.pipe(v.number(), g.rule('create', unused()));

const Person = v.object({ name: v.pipe(requiredText('a'), lengthBetween(1, 2)), age: notNull(v.nullish(v.number())) });
expectTypeOf<v.InferOutput<typeof Person>>().toEqualTypeOf<{ name: string; age: number }>();
// @ts-expect-error a number has no length
v.pipe(v.number(), lengthBetween(1, 2));
