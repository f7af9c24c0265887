import { defineGroups, type RuleIssue } from 'lambda-gate';
import * as v from 'valibot';
import { expectTypeOf, test } from 'vitest';

const g = defineGroups({
  create: { followedBy: ['stored'] },
  stored: {},
  update: {},
  patch: { extends: ['update'], partial: true },
  adminPatch: { extends: ['patch', 'admin'] },
  admin: {},
  view: { strip: true },
});

const Role = v.picklist(['member', 'admin']);
const User = v.object({
  id: g.field({ update: v.string(), view: v.string() }),
  username: v.pipe(v.string(), v.maxLength(20), g.rule('create', v.minLength(5))),
  password: g.field({ create: v.string(), update: v.optional(v.string()) }),
  role: g.field({ admin: Role, view: Role }),
});

declare function output<T extends v.GenericSchema | v.GenericSchemaAsync>(schema: T): v.InferOutput<T>;
declare function input<T extends v.GenericSchema | v.GenericSchemaAsync>(schema: T): v.InferInput<T>;

test('each group has exactly its own fields', () => {
  expectTypeOf(output(g.resolve(User, 'create'))).toEqualTypeOf<{ username: string; password: string }>();
  expectTypeOf(output(g.resolve(User, 'update'))).toEqualTypeOf<{
    id: string;
    username: string;
    password?: string | undefined;
  }>();
  expectTypeOf(output(g.resolve(User, 'view'))).toEqualTypeOf<{
    id: string;
    username: string;
    role: 'member' | 'admin';
  }>();
  expectTypeOf(output(g.resolve(User, ['create', 'admin']))).toEqualTypeOf<{
    username: string;
    password: string;
    role: 'member' | 'admin';
  }>();
});

test('the most specific branch wins, then the default', () => {
  const Model = v.object({ a: g.field({ update: v.string(), patch: v.number(), default: v.boolean() }) });
  expectTypeOf(output(g.resolve(Model, 'update'))).toEqualTypeOf<{ a: string }>();
  expectTypeOf(output(g.resolve(Model, 'adminPatch'))).toEqualTypeOf<{ a?: number | undefined }>();
  expectTypeOf(output(g.resolve(Model, 'view'))).toEqualTypeOf<{ a: boolean }>();
});

test('a group reaches every kind of container', () => {
  const Part = v.object({ id: g.field({ update: v.number() }), name: v.string() });
  type P = { name: string };
  const Model = v.object({
    list: v.pipe(v.array(Part), v.minLength(1)),
    frozen: v.pipe(v.array(Part), v.readonly()),
    pair: v.tuple([Part, v.string()]),
    tail: v.tupleWithRest([v.string()], Part),
    byName: v.record(v.string(), Part),
    either: v.union([Part, v.string()]),
    tagged: v.variant('kind', [v.object({ kind: v.literal('a'), part: Part })]),
    both: v.intersect([Part, v.object({ more: v.number() })]),
    maybe: v.optional(Part),
    nothing: v.nullable(Part),
    filled: v.nullish(v.array(Part), []),
    later: v.lazy(() => Part),
    wrapped: v.optional(g.field({ update: v.string() })),
    piped: v.pipe(
      g.field({ create: v.string() }),
      v.transform((text) => text.length),
    ),
  });
  expectTypeOf(output(g.resolve(Model, 'create'))).toEqualTypeOf<{
    list: P[];
    frozen: readonly P[];
    pair: [P, string];
    tail: [string, ...P[]];
    byName: { [key: string]: P };
    either: P | string;
    tagged: { kind: 'a'; part: P };
    both: { name: string; more: number };
    maybe?: P | undefined;
    nothing: P | null;
    filled: P[];
    later: P;
    piped: number;
  }>();
});

test('partial reaches nested objects, but not items, options or a resolved subtree', () => {
  const Point = v.object({ x: v.number() });
  const Model = v.object({
    inner: Point,
    list: v.array(Point),
    either: v.union([Point, v.null()]),
    size: v.optional(v.number(), 10),
    whole: g.resolve(Point, 'create'),
  });
  expectTypeOf(output(g.resolve(Model, 'patch'))).toEqualTypeOf<{
    inner?: { x?: number | undefined } | undefined;
    list?: { x: number }[] | undefined;
    either?: { x: number } | null | undefined;
    size?: number | undefined;
    whole?: { x: number } | undefined;
  }>();
});

test('the input type differs from the output where a default or a transformation does', () => {
  const Model = v.object({ size: g.field({ create: v.optional(v.pipe(v.string(), v.transform(Number)), '1') }) });
  expectTypeOf(input(g.resolve(Model, 'create'))).toEqualTypeOf<{ size?: string | undefined }>();
  expectTypeOf(output(g.resolve(Model, 'create'))).toEqualTypeOf<{ size: number }>();
});

test('a resolved schema is async exactly when a rule that it reaches is', () => {
  const Model = v.object({
    name: v.pipe(
      v.string(),
      g.rule(
        'stored',
        v.checkAsync(async (name) => name.length > 0),
      ),
    ),
    code: g.field({
      admin: v.pipeAsync(
        v.string(),
        v.checkAsync(async () => true),
      ),
      default: v.string(),
    }),
  });
  expectTypeOf(g.resolve(Model, 'create').async).toEqualTypeOf<true>();
  expectTypeOf(g.resolve(Model, 'admin').async).toEqualTypeOf<true>();
  expectTypeOf(g.resolve(Model, 'update').async).toEqualTypeOf<false>();
  // @ts-expect-error a sync parse would not wait for the rule
  v.parse(g.resolve(Model, 'create'), {});
});

test('a group that is chosen at run time gives one shape or the other', () => {
  const Model = v.object({ a: g.field({ create: v.string() }), b: g.field({ admin: v.number() }) });
  expectTypeOf(output(g.resolve(Model, process.env.ADMIN ? 'admin' : 'create'))).toEqualTypeOf<
    { a: string } | { b: number }
  >();
});

test("a resolved object fits valibot's own functions", () => {
  const Model = v.object({ kind: v.literal('a'), ...User.entries, size: v.optional(v.number(), 1) });
  const Update = g.resolve(Model, 'update');
  expectTypeOf(output(v.pick(Update, ['id', 'password', 'size']))).toEqualTypeOf<{
    id: string;
    password?: string | undefined;
    size: number;
  }>();
  expectTypeOf(output(v.object({ id: Update.entries.id }))).toEqualTypeOf<{ id: string }>();
  expectTypeOf(output(v.variant('kind', [Update]))).toEqualTypeOf(output(Update));
});

test('brands and a list of sides keep their types', () => {
  const Id = v.pipe(g.field({ create: v.string(), update: v.number() }), v.brand('Id'));
  expectTypeOf(output(g.resolve(Id, 'create'))).toEqualTypeOf<string & v.Brand<'Id'>>();
  const sides = [v.object({ a: g.field({ create: v.string() }) }), v.object({ b: v.number() })];
  expectTypeOf(output(g.resolve(v.intersect(sides), 'create'))).toEqualTypeOf<{ a: string; b: number }>();
});

test('an unknown group, or a transformation in a rule, does not compile', () => {
  // @ts-expect-error
  g.resolve(User, 'craete');
  // @ts-expect-error
  g.field({ create: v.string(), craete: v.string() });
  // @ts-expect-error
  v.pipe(v.string(), g.rule('craete', v.minLength(1)));
  // @ts-expect-error
  v.pipe(v.string(), g.rule('create', v.trim()));
  // @ts-expect-error
  v.pipe(v.number(), g.rule('create', v.email()));
  // @ts-expect-error
  defineGroups({ a: { extends: ['b'] } });
});

test('a model of 50 fields, 4 levels and 5 groups has exact types', () => {
  const text = v.pipe(v.string(), v.maxLength(9), g.rule('create', v.minLength(1)));
  const level = {
    a: text,
    b: g.field({ create: text, update: v.optional(text) }),
    c: g.field({ admin: Role, view: Role }),
    d: g.field({ update: v.number(), patch: v.boolean() }),
    e: v.optional(v.number(), 1),
    f: v.array(text),
    h: g.field({ view: v.date() }),
    i: g.field({ create: v.boolean(), default: v.null() }),
    j: v.nullable(text),
    k: g.field({ admin: v.array(Role) }),
    l: v.record(v.string(), text),
    m: v.union([text, v.number()]),
  };
  const Model = v.object({
    ...level,
    two: v.object({ ...level, three: v.array(v.object({ ...level, four: v.object(level) })) }),
  });

  expectTypeOf(output(g.resolve(Model, 'create')).two.three[0]?.four).toEqualTypeOf<
    | {
        a: string;
        b: string;
        e: number;
        f: string[];
        i: boolean;
        j: string | null;
        l: { [key: string]: string };
        m: string | number;
      }
    | undefined
  >();
  expectTypeOf(output(g.resolve(Model, 'update')).two.d).toEqualTypeOf<number>();
  expectTypeOf(output(g.resolve(Model, 'patch')).two?.d).toEqualTypeOf<boolean | undefined>();
  expectTypeOf(output(g.resolve(Model, 'admin')).two.k).toEqualTypeOf<('member' | 'admin')[]>();
  expectTypeOf(output(g.resolve(Model, 'view')).two.three[0]?.four.h).toEqualTypeOf<Date | undefined>();
});

test('g.only gives a field to some groups', () => {
  const Model = v.object({ a: g.only(['create', 'update'], v.string()), b: g.only('admin', v.optional(v.number())) });
  expectTypeOf(output(g.resolve(Model, 'create'))).toEqualTypeOf<{ a: string }>();
  expectTypeOf(output(g.resolve(Model, ['create', 'update']))).toEqualTypeOf<{ a: string }>();
  expectTypeOf(output(g.resolve(Model, 'patch'))).toEqualTypeOf<{ a?: string | undefined }>();
  expectTypeOf(output(g.resolve(Model, 'admin'))).toEqualTypeOf<{ b?: number | undefined }>();
  // @ts-expect-error: no such group
  g.only(['craete'], v.string());
});

test('g.required keeps a key required in a patch, and what is inside it partial', () => {
  const Model = v.object({
    id: v.pipe(g.required(v.string()), v.uuid()),
    user: g.required(v.object({ name: v.string() })),
    inBranch: g.only('update', g.required(v.number())),
    aroundField: g.required(g.only('update', v.number())),
    orNull: v.nullable(g.required(v.number())),
    optional: g.required(v.optional(v.number(), 1)),
  });
  type Patch = {
    id: string;
    user: { name?: string | undefined };
    inBranch: number;
    aroundField: number;
    orNull: number | null;
    optional?: number | undefined;
  };
  expectTypeOf(output(g.resolve(Model, 'patch'))).toEqualTypeOf<Patch>();
  expectTypeOf(input(g.resolve(Model, 'patch'))).toEqualTypeOf<Patch>();
  expectTypeOf(output(g.resolve(Model, 'create'))).toEqualTypeOf<{
    id: string;
    user: { name: string };
    orNull: number | null;
    optional: number;
  }>();
});

test('a null that a patch keeps is in the type', () => {
  const Value = v.nullable(v.string(), 'd');
  expectTypeOf(output(g.resolve(v.record(v.string(), Value), 'patch'))).toEqualTypeOf<{
    [key: string]: string | null;
  }>();
  expectTypeOf(output(g.resolve(v.object({ a: v.record(v.string(), Value) }), 'patch')).a).toEqualTypeOf<
    { [key: string]: string | null } | undefined
  >();
  expectTypeOf(output(g.resolve(v.objectWithRest({}, Value), 'patch')).a).toEqualTypeOf<string | null | undefined>();
  expectTypeOf(output(g.resolve(v.object({ a: v.message(Value, 'm') }), 'patch'))).toEqualTypeOf<{
    a?: string | null | undefined;
  }>();
});

test('a RuleIssue needs only its type, its group and whether it is async', () => {
  type Written = v.BaseIssue<unknown> & { type: 'grouped_rule'; group: 'create'; async: false };
  expectTypeOf<Written>().toExtend<RuleIssue<'create', false>>();
});
