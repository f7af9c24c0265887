import { validate } from 'lambda-gate';
import * as v from 'valibot';
import { describe, expect, test } from 'vitest';
import { errorsOf, send } from '../../support/schemas.ts';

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
