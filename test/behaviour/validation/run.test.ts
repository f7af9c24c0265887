import { validate, validateAsync } from 'lambda-gate';
import { invoke } from 'lambda-gate/testing';
import * as v from 'valibot';
import { describe, expect, test, vi } from 'vitest';
import { api, brief, fakeLogger, sleep } from '../../support/ways.ts';

const errorsOf = (schema, value, failFast) => brief(validate(schema, value, { failFast }).errors);
const send = async (contract, body) =>
  (
    await invoke(
      api(contract, (input) => input.body),
      { body },
    )
  ).body;

describe('errors', () => {
  test.each([
    [
      'come in the order of the schema',
      v.object({ a: v.string(), b: v.string() }),
      { b: 1, a: 1 },
      ['a type', 'b type'],
    ],
    [
      'tell null from absent',
      v.object({ a: v.string(), b: v.optional(v.string()) }),
      { b: null },
      ['a required', 'b type'],
    ],
    ['name every unknown key', v.strictObject({}), { a: 1, b: 2 }, ['a unknown_key', 'b unknown_key']],
    ['name every extra item', v.strictTuple([v.number()]), [1, 2, 3], ['[1] unknown_key', '[2] unknown_key']],
    ['name a missing item', v.tuple([v.number(), v.number()]), [1], ['[1] required']],
    ['refuse an array as an object', v.object({}), [], ['type']],
    ['refuse an array as a record', v.record(v.string(), v.any()), [], ['type']],
    ["name a record's bad key", v.record(v.picklist(['a']), v.number()), { b: 'x' }, ['b picklist', 'b type']],
    [
      'do not take an inherited key for a sent one',
      v.object({ constructor: v.string(), toString: v.optional(v.string()) }),
      {},
      ['constructor required'],
    ],
    [
      'include those of a list and of its items',
      v.pipe(v.array(v.pipe(v.string(), v.email())), v.minLength(2)),
      ['a'],
      ['[0] email', 'min_length'],
    ],
    [
      'point into checkItems',
      v.pipe(
        v.array(v.number()),
        v.checkItems((n) => n > 0),
      ),
      [1, 0, 0],
      ['[1] check_items', '[2] check_items'],
    ],
    [
      'follow v.forward',
      v.pipe(
        v.object({ a: v.number() }),
        v.forward(
          v.check(() => false),
          ['a'],
        ),
      ),
      { a: 1 },
      ['a check'],
    ],
    [
      'name a null that is refused',
      v.object({ a: v.nonNullable(v.any()), b: v.nonOptional(v.any()) }),
      { a: null, b: undefined },
      ['a non_nullable', 'b required'],
    ],
    [
      'name a null that a pipe has made',
      v.nonNullable(
        v.pipe(
          v.string(),
          v.transform(() => null),
        ),
      ),
      'a',
      ['non_nullable'],
    ],
    [
      'name outputs that cannot be merged',
      v.intersect([v.pipe(v.string(), v.trim()), v.string()]),
      ' a',
      ['intersect'],
    ],
    [
      'come from both sides of an intersection',
      v.intersect([v.object({ a: v.string() }), v.object({ b: v.string() })]),
      {},
      ['a required', 'b required'],
    ],
    [
      'are found inside v.config',
      v.config(v.strictObject({ a: v.array(v.number()), b: v.any() }), {}),
      { a: ['x'], c: 1 },
      ['a[0] type', 'b required', 'c unknown_key'],
    ],
    ['name the wrong type of an intersection once', v.intersect([v.object({}), v.object({})]), [], ['type']],
    ['are found inside a set', v.set(v.number()), new Set(['a']), ['type']],
  ])('%s', (_, schema, value, expected) => {
    expect(errorsOf(schema, value)).toEqual(expected);
  });

  test.each([
    ['on a rule', v.pipe(v.string(), v.minLength(3, 'At least {min} for {field}')), 'x', 'At least 3 for a'],
    [
      'as a function',
      v.pipe(
        v.string(),
        v.minLength(9, (issue) => `Not ${issue.input}`),
      ),
      '{min}',
      'Not {min}',
    ],
    [
      'on a missing field',
      v.pipe(v.string('Name is required'), v.minLength(1, 'Short')),
      undefined,
      'Name is required',
    ],
    ['on a missing nullable field', v.nullable(v.string('Name is required')), undefined, 'Name is required'],
    ['with v.message', v.message(v.pipe(v.string(), v.email()), 'No good'), 'x', 'No good'],
    ['with v.message, on a missing field', v.message(v.string(), 'No good'), undefined, 'No good'],
    ['on a union', v.union([v.object({ b: v.string() }), v.number()], 'Neither'), {}, 'Neither'],
    [
      'in a raw check',
      v.pipe(
        v.string(),
        v.rawCheck(({ addIssue }) => addIssue({ message: 'Raw {field}' })),
      ),
      'x',
      'Raw {field}',
    ],
  ])("the user's message %s wins", (_, schema, a, message) => {
    expect(validate(v.object({ a: schema }), a === undefined ? {} : { a }).errors).toMatchObject([{ message }]);
  });

  test('a key is escaped in the pointer, and cut to 100 characters', async () => {
    const { errors } = await send(
      { body: v.strictObject({}) },
      { 'a/b~c d%': 1, '\ud800é': 1, [`${'k'.repeat(99)}😀`]: 1 },
    );
    expect(errors.map(({ field, pointer }) => [field, pointer])).toEqual([
      ['a/b~c d%', '#/a~1b~0c%20d%25'],
      ['\ufffdé', '#/%EF%BF%BD%C3%A9'],
      [`${'k'.repeat(99)}\ufffd`, `#/${'k'.repeat(99)}%EF%BF%BD`],
    ]);
  });

  test('parameters that JSON cannot hold are sent as text', async () => {
    const body = v.object({ a: v.pipe(v.bigint(), v.minValue(10n)), b: v.pipe(v.date(), v.maxValue(new Date(0))) });
    expect((await send({ body }, { a: '1', b: '2026-01-01' })).errors.map(({ params }) => params)).toEqual([
      { min: '10' },
      { max: '1970-01-01T00:00:00.000Z' },
    ]);
  });
});

describe('outputs', () => {
  class Row {
    get id() {
      return 1;
    }
  }

  test.each([
    [
      'keep a key named constructor in a record',
      v.record(v.string(), v.number()),
      { constructor: 1, prototype: 2 },
      { constructor: 1, prototype: 2 },
    ],
    ['never take a __proto__ key', v.looseObject({}), JSON.parse('{"__proto__":{"a":1}}'), {}],
    ["read a class's getters", v.object({ id: v.number() }), new Row(), { id: 1 }],
    ["take a record's transformed keys", v.record(v.pipe(v.string(), v.toUpperCase()), v.number()), { a: 1 }, { A: 1 }],
    [
      'fill a default from a function',
      v.object({ a: v.optional(v.number(), () => 1), b: v.fallback(v.number(), () => 2) }),
      {},
      { a: 1, b: 2 },
    ],
  ])('%s', (_, schema, value, output) => {
    expect(JSON.stringify(validate(schema, value).output)).toBe(JSON.stringify(output));
  });

  test('are never the input, nor a default that the next request will get', () => {
    const schema = v.object({ list: v.optional(v.array(v.number()), []), sent: v.object({}) });
    const input = { sent: {} };
    const { output } = validate(schema, input);
    output.list.push(1);
    expect(output.sent).not.toBe(input.sent);
    expect(validate(schema, input).output.list).toEqual([]);
  });
});

describe('a failed choice reports its closest option', () => {
  const Card = v.object({ kind: v.literal('card'), number: v.string(), cvc: v.string() });
  const Bank = v.object({ kind: v.literal('bank'), iban: v.string() });
  const Nested = v.variant('kind', [
    Card,
    v.variant('speed', [v.object({ ...Bank.entries, speed: v.picklist(['slow', 'fast']) })]),
  ]);

  describe.each([false, 'field', true])('with failFast %s', (failFast) => {
    test.each([
      ['by type', v.union([v.number(), v.pipe(v.string(), v.email())]), 'a', 'email'],
      ['by tag', v.union([Bank, Card]), { kind: 'card', iban: 'a', cvc: 'a' }, 'number required'],
      [
        'by keys',
        v.union([v.object({ a: v.string() }), v.object({ x: v.string(), y: v.string() })]),
        { x: 1, y: 'a' },
        'x type',
      ],
      ['or itself, if none is of that type', v.union([v.string(), Card]), 1, 'union'],
      ['in a variant', Nested, { kind: 'bank', speed: 'fast' }, 'iban required'],
      ['or an unknown tag', Nested, { kind: 'cash' }, 'kind variant'],
      ['or an unknown inner tag', Nested, { kind: 'bank', speed: 'now' }, 'speed variant'],
      ['or a missing tag', Nested, {}, 'kind required'],
      ['or what is no object', Nested, [], 'type'],
      [
        'among options with one tag',
        v.variant('kind', [Bank, v.object({ kind: v.literal('bank'), bic: v.string() })]),
        { kind: 'bank', bic: 1 },
        'bic type',
      ],
    ])('%s', (_, schema, value, expected) => {
      expect(errorsOf(schema, value, failFast)).toEqual([expected]);
    });
  });

  test('and names what it would take', () => {
    expect(validate(v.union([v.string(), v.literal(1), v.picklist(['a'])]), true).errors[0].message).toBe(
      'must be one of: string, 1, a',
    );
    expect(validate(Nested, { kind: 'cash' }).errors[0]).toMatchObject({
      message: 'must be one of: card, bank',
      params: { options: ['card', 'bank'] },
    });
    expect(validate(v.config(v.object({ a: v.picklist(['x', 'y']) }), {}), { a: 1 }).errors[0].message).toBe(
      'must be one of: x, y',
    );
  });
});

describe("a user's callback", () => {
  test.each([
    ['a field', (check) => v.pipe(v.string(), v.url(), check), 'x'],
    ['an object with a bad field', (check) => v.pipe(v.object({ a: v.pipe(v.string(), v.url()) }), check), { a: 'x' }],
    ['a field inside v.message', (check) => v.message(v.pipe(v.string(), v.url(), check), 'No.'), 'x'],
  ])('does not run on %s that has failed', (_, schema, value) => {
    const callback = vi.fn(() => true);
    expect(errorsOf(schema(v.check(callback)), value)).toHaveLength(1);
    expect(callback).not.toHaveBeenCalled();
  });

  test.each([
    ['beside a field that fails', (Field) => v.object({ a: Field, b: v.array(v.number()) })],
    ['in two options of a union', (Field) => v.union([v.object({ a: Field, c: v.string() }), v.object({ a: Field })])],
    ['on both sides of an intersection', (Field) => v.intersect([v.object({ a: Field }), v.object({ a: Field })])],
    ["on a variant's tag", (Field) => v.variant('a', [v.object({ a: Field })])],
  ])('runs once for a value %s', (_, around) => {
    const callback = vi.fn(() => true);
    for (const Field of [
      v.pipe(v.string(), v.check(callback)),
      v.custom(callback),
      v.pipe(v.string(), v.url(callback)),
    ]) {
      callback.mockClear();
      validate(around(Field), { a: 'x', b: ['x'] });
      expect(callback).toHaveBeenCalledTimes(1);
    }
  });

  test('runs once for a value in two pipes that share it', () => {
    const callback = vi.fn(() => true);
    const check = v.check(callback);
    validate(
      v.union([v.object({ a: v.pipe(v.string(), check), b: v.string() }), v.object({ a: v.pipe(v.any(), check) })]),
      { a: 'x' },
    );
    expect(callback).toHaveBeenCalledTimes(1);
  });

  test("in someone else's action is not taken for one of valibot's", () => {
    const requirement = /</;
    const refusing = { ...v.check((text) => !requirement.test(text)), type: 'not_matching', requirement };
    refusing['~run'] = (dataset, config) => v.check((text) => !requirement.test(text))['~run'](dataset, config);
    expect(['<', 'a'].map((a) => validate(v.object({ a: v.pipe(v.string(), refusing) }), { a }).success)).toEqual([
      false,
      true,
    ]);
  });

  test('is not run by defining a handler', () => {
    const callback = vi.fn();
    api(
      {
        body: v.object({
          a: v.message(v.optional(v.custom(callback, callback), callback), callback),
          b: v.lazy((input) => callback(input)),
        }),
      },
      vi.fn(),
    );
    expect(callback).not.toHaveBeenCalled();
  });

  test('that would never be awaited is a mistake', () => {
    const hidden = v.message(
      v.object({
        a: v.pipeAsync(
          v.string(),
          v.checkAsync(async () => false),
        ),
      }),
      'No.',
    );
    expect(() => api({ body: hidden }, vi.fn())).toThrow(/would not be awaited/);
  });
});

describe('limits.errors', () => {
  const wrong = (count) => Array(count).fill('x');

  test.each([
    ['an array', v.array(v.number())],
    ['an option of a union', v.union([v.string(), v.array(v.number())])],
    ['an intersection', v.intersect([v.array(v.number()), v.array(v.any())])],
    [
      'checkItems',
      v.pipe(
        v.array(v.any()),
        v.checkItems(() => false),
      ),
    ],
    [
      'async rules',
      v.arrayAsync(
        v.pipeAsync(
          v.any(),
          v.checkAsync(async () => false),
        ),
      ),
    ],
    ['an array inside v.config', v.config(v.array(v.number()), {})],
  ])('caps %s, and says so', async (_, body) => {
    const problem = await send({ body }, wrong(500));
    expect(problem).toMatchObject({ detail: 'The request has 100 errors.', truncated: true });
    expect(problem.errors.map(({ field }) => field)).toEqual(wrong(100).map((_x, index) => `[${index}]`));
  });

  test('says nothing when the list is whole', async () => {
    expect(
      await send({ body: v.array(v.pipe(v.number(), v.minValue(1))), limits: { errors: 3 } }, wrong(3)),
    ).not.toHaveProperty('truncated');
  });

  test('lets no new rule start', async () => {
    const callback = vi.fn(() => false);
    await send({ body: v.array(v.pipe(v.any(), v.check(callback))), limits: { errors: 3 } }, wrong(50));
    expect(callback).toHaveBeenCalledTimes(3);
  });

  test('has valibot look only for the first error in a large value that it runs as a whole', async () => {
    const problem = await send({ body: v.message(v.object({ a: v.array(v.number()) }), 'No.') }, { a: wrong(5000) });
    expect(problem).toMatchObject({ errors: [{ field: 'a[0]' }], truncated: true });
  });

  test.each([
    [
      'long keys',
      v.strictObject({}),
      Object.fromEntries(wrong(100).map((_, index) => [`${index}${'語'.repeat(200)}`, 1])),
    ],
    [
      'long paths',
      v.lazy(function open() {
        return v.record(v.string(), v.lazy(open));
      }),
      wrong(120).reduce((inner) => ({ ['語'.repeat(200)]: inner, x: 1 }), 1),
    ],
  ])('a problem with %s stays under 64 KB', async (_, body, value) => {
    const problem = await send({ body }, value);
    expect(Buffer.byteLength(JSON.stringify(problem))).toBeLessThan(64_000);
    expect(problem).toMatchObject({
      truncated: true,
      detail: expect.stringContaining(`has ${problem.errors.length} error`),
    });
    expect(problem.errors.length).toBeGreaterThan(0);
  });
});

describe('async rules', () => {
  function tracked(verdict = () => true) {
    const state = { now: 0, most: 0, calls: 0 };
    state.rule = async (value) => {
      state.calls++;
      state.most = Math.max(state.most, ++state.now);
      await sleep(value % 3);
      state.now--;
      return verdict(value);
    };
    return state;
  }
  const numbers = Array.from({ length: 40 }, (_, index) => index);
  const list = (rule) => v.array(v.pipeAsync(v.number(), v.checkAsync(rule)));

  test.each([
    ['16 by default', {}, list, numbers, 16],
    ['as limits.concurrency says', { limits: { concurrency: 3 } }, list, numbers, 3],
    [
      'across nested lists',
      { limits: { concurrency: 3 } },
      (rule) => v.array(list(rule)),
      [numbers, numbers, numbers],
      3,
    ],
    ['in checkItemsAsync', {}, (rule) => v.pipeAsync(v.array(v.number()), v.checkItemsAsync(rule)), numbers, 16],
    ['one at a time under failFast', { failFast: true }, list, numbers, 1],
  ])('are in flight %s', async (_, contract, schema, value, most) => {
    const state = tracked();
    expect((await send({ ...contract, body: schema(state.rule) }, value)).data).toEqual(value);
    expect(state).toMatchObject({ most, calls: value.flat().length });
  });

  test('report in the order of the schema, whichever ends first', async () => {
    const { errors } = await validateAsync(list(tracked((n) => n > 2).rule), [2, 1, 0, 3]);
    expect(brief(errors)).toEqual(['[0] check', '[1] check', '[2] check']);
  });

  test('stop at the first error under failFast', async () => {
    const state = tracked((n) => n !== 4);
    expect(brief((await send({ body: list(state.rule), failFast: true }, numbers)).errors)).toEqual(['[4] check']);
    expect(state.calls).toBe(5);
  });

  test('that wait their turn do not start once one has thrown', async () => {
    const state = tracked(() => Promise.reject(new Error('down')));
    expect(
      (
        await send({ body: v.array(list(state.rule)), limits: { concurrency: 2 }, logger: fakeLogger() }, [
          numbers,
          numbers,
        ])
      ).status,
    ).toBe(500);
    await sleep(20);
    expect(state.calls).toBe(2);
  });

  test('may give a default, a fallback or a union its verdict', async () => {
    const schema = v.objectAsync({
      a: v.optionalAsync(v.number(), async () => 1),
      b: v.nullableAsync(v.number(), async () => 2),
      c: v.fallbackAsync(v.number(), async () => 3),
      d: v.unionAsync([
        v.customAsync(async () => false),
        v.pipeAsync(
          v.string(),
          v.transformAsync(async () => 4),
        ),
      ]),
    });
    expect((await validateAsync(schema, { b: null, d: '' })).output).toEqual({ a: 1, b: 2, c: 3, d: 4 });
  });
});

describe('a recursive union', () => {
  const nested = (depth, leaf) => Array.from({ length: depth }).reduce((inner) => ({ next: inner, b: 1 }), leaf);
  const options = (next) =>
    v.union([v.null(), v.object({ next: next(), a: v.number() }), v.object({ next: next(), b: v.number() })]);

  const Shared = options(() => v.lazy(() => Shared));
  const Rebuilt = v.lazy(() => options(() => Rebuilt));
  const Reading = v.lazy((_input) => options(() => Reading));
  const fresh = () => v.lazy(() => options(fresh));

  test.each([
    ['of one schema', Shared],
    ['that its getter rebuilds', Rebuilt],
    ['whose getter reads the input', Reading],
  ])('%s is judged at a depth of 100', (_, schema) => {
    expect(validate(schema, nested(100, null)).output).toEqual(nested(100, null));
    expect(errorsOf(schema, nested(100, 1))).toEqual([`${Array(100).fill('next').join('.')} union`]);
  });

  test('that is new at every level is judged while that is cheap, and refused past that', async () => {
    expect(validate(fresh(), nested(5, null)).success).toBe(true);
    expect(validate(fresh(), nested(100, null)).errors).toMatchObject([{ rule: 'too_complex' }]);
    const afterAWait = v.pipeAsync(
      v.any(),
      v.checkAsync(async () => true),
      fresh(),
    );
    expect((await validateAsync(afterAWait, nested(100, null))).errors).toMatchObject([{ rule: 'too_complex' }]);
  });

  test('whose options each have a getter of their own is not refused for its size', () => {
    const Block = v.union(
      Array.from({ length: 40 }, (_, type) =>
        v.object({ type: v.literal(type), children: v.lazy(() => v.array(Block)) }),
      ),
    );
    expect(
      validate(v.array(Block), Array(200).fill({ type: 39, children: [{ type: 39, children: [] }] })).success,
    ).toBe(true);
  });

  test('is judged at a depth of 100 in a query too', async () => {
    const url = `/?a${'[next]'.repeat(100)}[b]=1`;
    const { body } = await invoke(api({ query: v.object({ a: Shared }) }, vi.fn()), { url });
    expect(body.errors[0].field).toBe(`a${'.next'.repeat(101)}`);
  });

  test('that is too deep for the stack, in JSON inside a text, is a 400', async () => {
    const text = `${'{"b":1,"next":'.repeat(5000)}null${'}'.repeat(5000)}`;
    expect(await send({ body: v.pipe(v.string(), v.parseJson(), Shared) }, JSON.stringify(text))).toMatchObject({
      status: 400,
      errors: [{ rule: 'too_complex' }],
    });
  });

  test('with many options is not refused for its size', () => {
    const Expression = v.union([
      v.number(),
      ...Array.from({ length: 30 }, (_, op) => v.object({ left: v.lazy(() => Expression), op: v.literal(op) })),
    ]);
    expect(validate(v.array(Expression), Array(300).fill({ left: { left: 1, op: 29 }, op: 29 })).success).toBe(true);
  });
});
