import { createApi, defineGroups, validate, validateAsync } from 'lambda-gate';
import { requiredIf, sameAs } from 'lambda-gate/rules';
import { invoke } from 'lambda-gate/testing';
import * as v from 'valibot';
import { describe, expect, test, vi } from 'vitest';
import { brief, fakeLogger, sleep } from '../../support/ways.ts';

const g = defineGroups({
  create: {},
  update: {},
  patch: { extends: ['update'], partial: true },
  ownPatch: { extends: ['patch'] },
  admin: {},
  view: { strip: true },
  signUp: { extends: ['create'], followedBy: ['cached', 'stored'] },
  invite: { extends: ['signUp'] },
  cached: {},
  stored: {},
});
const api = createApi({ groups: g });

/** The output, or the errors in short. A contract and plain valibot must agree on it. */
async function judge(model, group, body) {
  const answer = (
    await invoke(
      api({ body: model, group }, (input) => input.body),
      { body: JSON.stringify(body) },
    )
  ).body;
  const plain = await v.safeParseAsync(g.resolve(model, group), body);
  expect(plain.success ? plain.output : plain.issues.length).toEqual(answer.errors?.length ?? answer.data);
  return brief(answer.errors) ?? plain.output;
}

describe('1. a rule with no group', () => {
  const Name = v.pipe(
    v.string(),
    v.maxLength(4),
    g.rule('create', v.minLength(3)),
    g.rule(['admin', 'view'], v.startsWith('a')),
  );

  test.each([
    ['create', 'abcde', ['max_length']],
    ['update', 'abcde', ['max_length']],
    ['create', 'b', ['min_length']],
    ['update', 'b', 'b'],
    ['view', 'b', ['starts_with']],
  ])('always runs, and one with a group only there: %s, %s', async (group, value, expected) => {
    expect(await judge(Name, group, value)).toEqual(expected);
  });
});

describe('2. the group reaches', () => {
  const Part = v.object({ id: g.field({ update: v.number() }) });
  const Tree = v.object({ id: g.field({ update: v.number() }), child: v.optional(v.lazy(() => Tree)) });

  test.each([
    ['an object', v.object({ a: Part }), (part) => ({ a: part }), 'a.id'],
    ['an async object', v.objectAsync({ a: Part }), (part) => ({ a: part }), 'a.id'],
    ["an object's rest", v.objectWithRest({}, Part), (part) => ({ a: part }), 'a.id'],
    ['an array', v.pipe(v.array(Part), v.minLength(1)), (part) => [part], '[0].id'],
    ['a tuple', v.strictTuple([Part]), (part) => [part], '[0].id'],
    ["a tuple's rest", v.tupleWithRest([], Part), (part) => [part], '[0].id'],
    ['a record', v.record(v.string(), Part), (part) => ({ a: part }), 'a.id'],
    ['a union', v.union([v.string(), Part]), (part) => part, 'id'],
    [
      'a variant',
      v.variant('kind', [v.object({ kind: v.literal('a'), part: Part })]),
      (part) => ({ kind: 'a', part }),
      'part.id',
    ],
    ['an intersection', v.intersect([Part, v.object({})]), (part) => part, 'id'],
    ['an optional', v.nonNullish(v.nullish(Part)), (part) => part, 'id'],
    ['a lazy schema', v.object({ top: Tree }), (part) => ({ top: { ...part } }), 'top.id'],
    [
      'a lazy schema that reads its input',
      v.lazy((input) => (Array.isArray(input) ? v.array(Part) : Part)),
      (part) => [part],
      '[0].id',
    ],
    ['an async lazy schema', v.lazyAsync(async () => Part), (part) => part, 'id'],
    ["a field's branch", g.field({ default: Part }), (part) => part, 'id'],
    ['a later schema in a pipe', v.pipe(v.unknown(), Part), (part) => part, 'id'],
    ['a picked model', v.pick(v.object({ ...Part.entries, b: v.string() }), ['id']), (part) => part, 'id'],
  ])('%s', async (_, model, around, field) => {
    expect(await judge(model, 'update', around({ id: 1 }))).toEqual(around({ id: 1 }));
    expect(await judge(model, 'update', around({}))).toEqual([`${field} required`]);
    expect(await judge(model, 'create', around({ id: 1 }))).toEqual([`${field} not_allowed`]);
  });

  test('every level of a recursive model', async () => {
    expect(await judge(Tree, 'create', { child: { child: { id: 1 } } })).toEqual(['child.child.id not_allowed']);
  });

  test('a recursive model that resolves itself for another group', async () => {
    const Staff = v.object({
      id: g.field({ update: v.number() }),
      boss: v.optional(v.lazy(() => g.resolve(Staff, 'update'))),
    });
    expect(await judge(Staff, 'create', { boss: { id: 1, boss: {} } })).toEqual(['boss.boss.id required']);
  });

  test('a map and a set', () => {
    const Model = g.resolve(v.map(v.string(), v.set(Part)), 'update');
    expect([{ id: 1 }, {}].map((part) => v.is(Model, new Map([['a', new Set([part])]])))).toEqual([true, false]);
  });

  test('every part of the request, but not a resolved subtree', async () => {
    const handler = api(
      {
        group: 'update',
        path: Part,
        query: Part,
        headers: Part,
        cookies: Part,
        body: v.object({ a: g.resolve(Part, 'create'), b: Part }),
      },
      vi.fn(),
    );
    const { errors } = (await invoke(handler, { body: { a: {}, b: {} } })).body;
    expect(errors.map((error) => `${error.in} ${error.field}`)).toEqual([
      'path id',
      'query id',
      'headers id',
      'cookies id',
      'body b.id',
    ]);
  });
});

describe('3 and 4. branches', () => {
  const Field = g.field({
    update: v.literal('update'),
    patch: v.literal('patch'),
    admin: v.literal('admin'),
    default: v.literal('default'),
  });

  test.each([
    ['update', 'update'],
    ['ownPatch', 'patch'],
    ['view', 'default'],
    [['update', 'patch'], 'patch'],
    [['create', 'admin'], 'admin'],
  ])('%j takes the branch %s', async (group, value) => {
    expect(await judge(Field, group, value)).toBe(value);
  });

  test('rules are inherited, and add up', async () => {
    const Name = v.pipe(v.string(), g.rule('update', v.minLength(2)), g.rule('admin', v.email()));
    expect(await judge(Name, ['ownPatch', 'admin'], 'a')).toEqual(['min_length', 'email']);
  });

  test('two unrelated branches are a mistake', () => {
    expect(() => api({ body: v.object({ a: v.object({ b: Field }) }), group: ['update', 'admin'] }, vi.fn())).toThrow(
      /"a\.b" has branches for both "update" and "admin"/,
    );
  });
});

describe('5. a field that the group lacks', () => {
  const entries = { name: v.string(), role: g.field({ admin: v.string() }) };

  describe.each([
    ['an object', v.object(entries)],
    ['a strict object', v.strictObject(entries)],
    ['a loose object', v.looseObject(entries)],
    ['an object with a rest', v.objectWithRest(entries, v.any())],
    ['an optional', v.partial(v.object(entries))],
    ['a pipe', v.object({ ...entries, role: v.pipe(entries.role, v.trim()) })],
  ])('in %s', (_, model) => {
    test.each([
      ['is refused', 'create', 'admin', ['role not_allowed']],
      ['counts as not sent if it is null', 'create', null, { name: 'a' }],
      ['is dropped under strip', 'view', 'admin', { name: 'a' }],
    ])('%s', async (_name, group, role, expected) => {
      expect(await judge(model, group, { name: 'a', role })).toStrictEqual(expected);
    });
  });
});

test('5. a loose side of an intersection does not hand on a field that the group lacks', async () => {
  const Model = v.intersect([v.object({ password: g.field({ create: v.string() }) }), v.looseObject({})]);
  expect(await judge(Model, 'view', { password: 'a', b: 1 })).toEqual({ b: 1 });
  expect(await judge(Model, 'update', { password: 'a' })).toEqual(['password not_allowed']);
});

describe('6. partial', () => {
  const Point = v.object({ x: v.number(), y: v.optional(v.number(), 0) });
  const Model = v.object({
    name: v.pipe(v.string(), v.minLength(2)),
    size: v.optional(v.number(), 1),
    note: v.nullish(v.string(), 'none'),
    mode: v.fallback(v.string(), 'safe'),
    code: v.pipe(v.optional(v.string(), 'a'), v.toUpperCase()),
    at: v.nullable(Point),
    byName: v.record(v.string(), Point),
    both: v.intersect([Point, v.object({ z: v.number() })]),
    later: v.lazy(() => Point),
    list: v.array(Point),
    either: v.union([Point, v.object({ label: v.string() })]),
  });

  test.each([
    ['fills no default', {}, {}],
    ['keeps a null', { note: null }, { note: null }],
    [
      'reaches nested objects',
      { at: {}, byName: { a: {} }, both: {}, later: {} },
      { at: {}, byName: { a: {} }, both: {}, later: {} },
    ],
    ['checks what is sent', { name: 'a', size: null, at: { x: '1' } }, ['name min_length', 'size type', 'at.x type']],
    ['keeps array items whole', { list: [{}] }, ['list[0].x required']],
    ["keeps a union's options whole", { either: { label: 'a' } }, { either: { label: 'a' } }],
  ])('%s', async (_, body, expected) => {
    expect(await judge(Model, 'ownPatch', body)).toStrictEqual(expected);
  });

  test("fills no default in a record's value, or for the whole body", async () => {
    expect(await judge(v.record(v.string(), v.nullable(v.number(), 0)), 'patch', { a: null })).toEqual({ a: null });
    expect(v.parse(g.resolve(v.optional(Point, { x: 1 }), 'patch'), undefined)).toBeUndefined();
  });

  test('applies to the body only', async () => {
    const { body } = await invoke(api({ group: 'patch', query: Point, body: Point }, vi.fn()), { body: {} });
    expect(body.errors).toMatchObject([{ in: 'query', field: 'x' }]);
  });
});

describe('7. checks on an object', () => {
  const Range = v.object({
    from: v.optional(v.number()),
    to: g.field({ update: v.optional(v.number()) }),
    note: v.optional(v.string()),
  });
  const Ordered = v.pipe(
    Range,
    v.forward(
      v.partialCheck([['from'], ['to']], ({ from, to }) => from < to),
      ['to'],
    ),
  );

  test.each([
    [
      'a check',
      v.pipe(
        Range,
        v.check(() => true),
      ),
      'update',
    ],
    ['a transformation', v.pipe(Range, v.transform(Object.keys)), 'update'],
    [
      'a check in a rule',
      v.pipe(
        Range,
        g.rule(
          'update',
          v.check(() => true),
        ),
      ),
      'update',
    ],
    [
      'a check further up',
      v.pipe(
        v.array(v.object({ range: Range })),
        v.check(() => true),
      ),
      'update',
    ],
    [
      "a check after a field's grouped branch",
      v.pipe(
        g.field({ update: Range }),
        v.check(() => true),
      ),
      'update',
    ],
    [
      'a check on a partial object',
      v.pipe(
        v.object({ a: v.string() }),
        v.check(() => true),
      ),
      'patch',
    ],
    [
      'a check on a record of partial objects',
      v.pipe(
        v.record(v.string(), v.object({ a: v.string() })),
        v.check(() => true),
      ),
      'patch',
    ],
    [
      'a check on a lazy partial object',
      v.pipe(
        v.lazy(() => v.object({ a: v.string() })),
        v.check(() => true),
      ),
      'patch',
    ],
    [
      'a check that names a partial object',
      v.pipe(
        v.object({ a: v.object({ b: v.string() }) }),
        v.partialCheck([['a']], () => true),
      ),
      'patch',
    ],
  ])('%s is a mistake', (_, model, group) => {
    expect(() => g.resolve(model, group)).toThrow(/input type would lie.*v\.pipe\(g\.resolve/);
  });

  test('a check after g.resolve, or on an object with only rules, is fine', async () => {
    expect(
      await judge(
        v.pipe(
          g.resolve(Range, 'patch'),
          v.check(({ note }) => note === 'a'),
        ),
        'patch',
        {},
      ),
    ).toEqual(['check']);
    const Ruled = v.object({ a: v.pipe(v.string(), g.rule('create', v.email())) });
    expect(
      await judge(
        v.pipe(
          Ruled,
          v.transform(({ a }) => a),
        ),
        'create',
        { a: 'a@example.com' },
      ),
    ).toBe('a@example.com');
  });

  test.each([
    ['runs', 'update', { from: 2, to: 1 }, ['to partial_check']],
    ['runs beside errors in other fields', 'update', { from: 2, to: 1, note: 1 }, ['note type', 'to partial_check']],
    ['is skipped when one of its keys has failed', 'update', { from: 'a', to: 1 }, ['from type']],
    ['is skipped when none of its keys is sent', 'patch', { note: 'a' }, { note: 'a' }],
    ['needs all its keys in a patch', 'patch', { from: 1 }, ['to required']],
    ['is left out where the group lacks one of its keys', 'create', { from: 1 }, { from: 1 }],
  ])('one that names its keys %s', async (_, group, body, expected) => {
    expect(await judge(Ordered, group, body)).toEqual(expected);
  });

  test.each([
    ['an intersection', v.intersect([Range, v.object({})])],
    ['a variant', v.variant('from', [Range])],
  ])('one on %s is left out where the group lacks one of its keys', async (_, model) => {
    expect(await judge(v.pipe(model, sameAs('to', 'from'), v.brand('Range')), 'create', { from: 1 })).toEqual({
      from: 1,
    });
  });

  test.each([
    ['patch', { address: {} }, ({ address }) => address.country.length > 0, { address: {} }],
    ['patch', { address: { country: 'DE' } }, ({ address }) => address.country === 'DE', ['vat required_if']],
    ['create', { address: { country: 'DE' } }, ({ roles }) => roles.includes('a'), { address: { country: 'DE' } }],
    ['create', { address: { country: 'DE' } }, ({ note }) => note === undefined, ['vat required_if']],
  ])(
    "under %s, requiredIf's function is skipped only at a key that its type promises in vain: %j",
    async (group, body, when, expected) => {
      const entries = {
        address: v.object({ country: v.string() }),
        roles: g.field({ admin: v.array(v.string()) }),
        note: v.optional(v.string()),
        vat: v.optional(v.string()),
      };
      expect(await judge(v.pipe(v.object(entries), requiredIf('vat', when)), group, body)).toEqual(expected);
    },
  );

  test('one that names a nested key needs it in a patch', async () => {
    const Model = v.pipe(
      v.object({ a: v.object({ b: v.number() }), list: v.array(Range) }),
      v.partialCheck(
        [
          ['a', 'b'],
          ['list', '$', 'from'],
        ],
        () => true,
      ),
    );
    expect(await judge(Model, 'patch', { a: {}, list: [] })).toEqual(['a.b required']);
  });
});

describe('8. a sequence', () => {
  function signUp(group = 'signUp') {
    const calls = [];
    const rule = (name) =>
      g.rule(
        name,
        v.checkAsync(async (value) => calls.push(`${name} ${value}`) && value !== name),
      );
    const Name = v.pipe(v.string(), v.trim(), rule('stored'), rule('cached'), v.minLength(2));
    const contract = {
      group,
      query: v.object({ n: v.optional(v.number()) }),
      body: v.object({ names: v.array(v.union([v.number(), Name])) }),
    };
    const send = async (names, url) =>
      brief(
        (
          await invoke(
            api(contract, () => 1),
            { url, body: { names } },
          )
        ).body.errors,
      );
    return { calls, send, model: contract.body };
  }

  test.each(['signUp', 'invite'])('runs stage by stage under %s', async (group) => {
    const { calls, send } = signUp(group);
    expect(await send([' aa ', 1, 'stored'])).toEqual(['names[2] check']);
    expect(calls).toEqual(['cached aa', 'cached stored', 'stored aa', 'stored stored']);
  });

  test.each([
    ['another field', ['aa', 'b'], '/', []],
    ['another part', ['aa'], '/?n=x', []],
    ['an earlier stage', ['aa', 'cached'], '/', ['cached aa', 'cached cached']],
  ])('stops after an error in %s', async (_, names, url, expected) => {
    const { calls, send } = signUp();
    expect(await send(names, url)).toHaveLength(1);
    expect(calls).toEqual(expected);
  });

  test('keeps its order when a later stage extends an earlier one', () => {
    const own = defineGroups({
      create: { followedBy: ['stored', 'billed'] },
      stored: {},
      billed: { extends: ['stored'] },
    });
    const billed = vi.fn(() => true);
    const Model = v.object({
      a: v.pipe(v.any(), own.rule('billed', v.check(billed))),
      b: v.pipe(
        v.any(),
        own.rule(
          'stored',
          v.check(() => false),
        ),
      ),
    });
    expect(brief(validate(own.resolve(Model, 'create'), { a: 1, b: 1 }).errors)).toEqual(['b check']);
    expect(billed).not.toHaveBeenCalled();
  });

  test('runs a rule once that both sides of an intersection have', () => {
    const stored = vi.fn(() => false);
    const base = { a: v.pipe(v.any(), g.rule('stored', v.check(stored))) };
    const Model = g.resolve(v.intersect([v.object(base), v.object(base)]), 'signUp');
    expect([brief(validate(Model, { a: 1 }).errors), stored.mock.calls.length]).toEqual([['a check'], 1]);
  });

  test('is a mistake inside v.message, where it could not wait for the other parts', () => {
    expect(() => api({ body: v.message(g.resolve(signUp().model, 'signUp'), 'No.') }, vi.fn())).toThrow(/too soon/);
  });

  test('holds in plain valibot too', async () => {
    const { calls, model } = signUp();
    expect((await v.safeParseAsync(g.resolve(model, 'signUp'), { names: ['aa', 'b'] })).success).toBe(false);
    expect(calls).toEqual([]);
    const { issues } = await v.safeParseAsync(g.resolve(model, 'signUp'), { names: ['stored'] });
    expect(issues.map(v.getDotPath)).toEqual(['names.0']);
  });

  test('never runs a rule from a union option that failed, nor a second callback on a field that has', async () => {
    const [lost, second] = [vi.fn(() => true), vi.fn(() => true)];
    const first = g.rule(
      'stored',
      v.check((text) => text !== 'taken'),
    );
    const Model = v.union([
      v.object({ a: v.pipe(v.string(), g.rule('stored', v.check(lost))), b: v.number() }),
      v.object({ a: v.pipe(v.pipe(v.string(), first), v.pipe(v.string(), g.rule('stored', v.check(second)))) }),
    ]);
    expect(await judge(Model, 'signUp', { a: 'taken' })).toEqual(['a check']);
    expect([lost.mock.calls, second.mock.calls]).toEqual([[], []]);
  });
});

describe('9. an async rule in a sync model', () => {
  const free = g.rule(
    'create',
    v.checkAsync((name) => sleep(1).then(() => name !== 'taken')),
  );
  const Model = v.object({ list: v.array(v.object({ name: v.optional(v.pipe(v.string(), free)) })) });

  test('is awaited, and makes the resolved schema async', async () => {
    expect(await judge(Model, 'create', { list: [{ name: 'a' }, { name: 'taken' }] })).toEqual(['list[1].name check']);
    expect([g.resolve(Model, 'create').async, g.resolve(Model, 'update').async]).toEqual([true, false]);
    expect(g.resolve(v.object({ a: v.lazy(() => Model) }), 'create').async).toBe(true);
  });

  test('never passes unchecked in a sync call', () => {
    const Resolved = g.resolve(Model, 'create');
    expect(() => v.safeParse(v.object({ a: Resolved }), { a: { list: [{ name: 'taken' }] } })).toThrow(/not awaited/);
    expect(() => validate(Resolved, {})).toThrow(/validateAsync/);
  });

  test('is awaited even with no group', async () => {
    const Plain = v.object({
      name: v.pipeAsync(
        v.string(),
        v.checkAsync(async () => false),
      ),
    });
    expect(brief((await validateAsync(Plain, { name: 'a' })).errors)).toEqual(['name check']);
  });
});

describe('a resolved schema', () => {
  const User = v.object({
    id: g.field({ update: v.string() }),
    name: v.pipe(v.string(), g.rule('create', v.minLength(3), v.email())),
  });

  test("gives valibot's own issues, and follows its config", () => {
    const Create = g.resolve(User, 'create');
    expect(v.flatten(v.safeParse(Create, { name: 'a' }).issues).nested.name[0]).toBe(
      'Invalid length: Expected >=3 but received 1',
    );
    const count = (config) => v.safeParse(Create, { id: '1', name: 'a' }, config).issues.length;
    expect([count(), count({ abortPipeEarly: true }), count({ abortEarly: true })]).toEqual([3, 2, 1]);
    expect(v.safeParse(v.message(Create, 'No.'), {}).issues[0].message).toBe('No.');
    expect(brief(validate(v.config(Create, {}), { id: '1' }).errors)).toEqual(['id not_allowed', 'name required']);
  });

  test('is a Standard Schema, and lists only its own entries', () => {
    const Create = g.resolve(User, 'create');
    expect(Create['~standard'].validate({ name: 'a@example.com' }).value).toEqual({ name: 'a@example.com' });
    expect(Object.keys(Create.entries)).toEqual(['name']);
  });

  test('leaves the model as it was', () => {
    g.resolve(User, 'create');
    expect(() => v.parse(User, { id: '1', name: 'a' })).toThrow(/without a group/);
    expect(() => v.parse(User.entries.name, 'a')).toThrow(/without a group/);
  });

  test('keeps what v.message and v.fallback do in a branch', async () => {
    const Model = v.object({
      a: v.pipe(g.field({ create: v.fallback(v.string(), 'x') }), v.toUpperCase()),
      b: g.field({ create: v.message(v.string(), 'Text!') }),
    });
    expect(await judge(Model, 'create', { a: 1, b: 'b' })).toEqual({ a: 'X', b: 'b' });
    expect(validate(g.resolve(Model, 'create'), { b: 1 }).errors).toMatchObject([{ field: 'b', message: 'Text!' }]);
  });
});

describe('mistakes', () => {
  const Part = v.object({ id: g.field({ update: v.string() }) });
  const other = defineGroups({ update: {} });

  test.each([
    [
      'an unknown group in resolve',
      () => g.resolve(Part, 'craete'),
      /unknown group "craete". Use one of: create, update/,
    ],
    ['an unknown group in a contract', () => api({ group: 'craete' }, vi.fn()), /unknown group "craete"/],
    ['an inherited name as a group', () => g.resolve(Part, 'toString'), /unknown group/],
    ['an unknown group in a rule', () => g.rule('craete', v.email()), /unknown group "craete"/],
    ['an unknown group in a field', () => g.field({ craete: v.string() }), /"craete" in g.field. Use one of: create/],
    ['an unknown group in extends', () => defineGroups({ a: { extends: ['b'] } }), /unknown group "b"/],
    ['no group at all', () => g.resolve(Part, []), /at least one/],
    ['a circle of extends', () => defineGroups({ a: { extends: ['b'] }, b: { extends: ['a'] } }), /a → b → a/],
    ['a circle of followedBy', () => defineGroups({ a: { followedBy: ['b'] }, b: { followedBy: ['a'] } }), /a → b → a/],
    ['a group named default', () => defineGroups({ default: {} }), /another name/],
    ['a misspelt group option', () => defineGroups({ a: { partail: true } }), /"partail".*partial/],
    ['a transformation in a rule', () => g.rule('create', v.trim()), /only validations/],
    ['a grouped schema with no group', () => api({ body: Part }, vi.fn()), /Add `group/],
    ['a grouped schema in a lazy one with no group', () => api({ body: v.lazy(() => Part) }, vi.fn()), /Add `group/],
    ['a grouped response', () => api({ group: 'update', response: Part }, vi.fn()), /`response`.*g\.resolve/],
    ['a group with no groups', () => createApi()({ group: 'update' }, vi.fn()), /groups: g/],
    ['an array item with no branch', () => g.resolve(v.array(Part.entries.id), 'create'), /only a key of an object/],
    ['the groups of another service', () => other.resolve(Part, 'update'), /another defineGroups/],
    [
      "a variant's key with no branch",
      () => api({ group: 'create', body: v.variant('id', [Part]) }, vi.fn()),
      /lacks its key "id"/,
    ],
    ['a field inside v.message', () => g.resolve(v.message(Part, 'No.'), 'update'), /cannot reach/],
    ['a field inside v.config', () => g.resolve(v.object({ a: v.config(Part, {}) }), 'update'), /"a".*cannot reach/],
    [
      'a rule inside v.fallback',
      () => g.resolve(v.fallback(v.pipe(v.string(), g.rule('create', v.email())), ''), 'update'),
      /cannot reach/,
    ],
    ['a field inside v.cache', () => g.resolve(v.cache(Part), 'update'), /cannot reach/],
    [
      'a patch of an object inside v.message',
      () => g.resolve(v.message(v.object({ a: v.string() }), 'No.'), 'patch'),
      /cannot reach/,
    ],
  ])('%s throws at definition, naming the fix', (_, define, message) => {
    expect(define).toThrow(message);
  });

  test('a model that is defined further down waits for the request', async () => {
    const handler = api({ group: 'create', body: v.lazy(() => Later) }, ({ body }) => body);
    const Later = v.object({ id: g.field({ update: v.string() }) });
    expect(brief((await invoke(handler, { body: { id: '1' } })).body.errors)).toEqual(['id not_allowed']);
  });

  test('one that only a request can find is a 500, never a pass', async () => {
    const handler = api({ body: v.lazy((_input) => Part), logger: fakeLogger() }, vi.fn());
    expect((await invoke(handler, { body: { id: '1' } })).status).toBe(500);
  });
});
