import {
  assertValid,
  assertValidAsync,
  defineGroups,
  ensure,
  type FieldError,
  Problem,
  validate,
  validateAsync,
  withValidation,
} from 'lambda-gate';
import { de } from 'lambda-gate/locales';
import * as v from 'valibot';
import { expectTypeOf, test } from 'vitest';

const User = v.object({ name: v.string(), age: v.optional(v.number(), 18) });
type UserIn = v.InferInput<typeof User>;
type User = { name: string; age: number };
const Role = v.picklist(['member', 'admin']);
const Free = v.pipeAsync(
  v.string(),
  v.checkAsync(async () => true),
);

test('validate gives the output or the errors, told apart by success', () => {
  const result = validate(User, {}, { failFast: 'field', locale: de });
  if (result.success) expectTypeOf(result.output).toEqualTypeOf<User>();
  else expectTypeOf(result.errors).toEqualTypeOf<FieldError[]>();
  // @ts-expect-error only a success has an output
  result.output;
  // @ts-expect-error not a mode
  validate(User, {}, { failFast: 'first' });
});

test('only the async twins take an async schema', async () => {
  expectTypeOf(assertValid(User, {})).toEqualTypeOf<User>();
  expectTypeOf(assertValidAsync(Free, '')).toEqualTypeOf<Promise<string>>();
  const result = await validateAsync(Free, '');
  if (result.success) expectTypeOf(result.output).toEqualTypeOf<string>();
  // @ts-expect-error async
  validate(Free, '');
  // @ts-expect-error async
  assertValid(Free, '');
});

test('a resolved model gives the type of its group', () => {
  const g = defineGroups({ create: {}, update: {} });
  const Model = v.object({ id: g.field({ update: v.string() }), name: v.string() });
  expectTypeOf(assertValid(g.resolve(Model, 'create'), {})).toEqualTypeOf<{ name: string }>();
});

test('ensure narrows', () => {
  const user = undefined as User | undefined;
  ensure(user, new Problem(404));
  expectTypeOf(user).toEqualTypeOf<User>();
  // @ts-expect-error an ordinary error would be a 500
  ensure(user, new Error('missing'));
});

test("a lone argument has its schema's input outside, and its output inside", () => {
  const add = withValidation({ args: { user: User } }, (user) => {
    expectTypeOf(user).toEqualTypeOf<User>();
    return user.age;
  });
  expectTypeOf(add).toEqualTypeOf<(user: UserIn) => number>();
  // @ts-expect-error the name is missing
  add({});
});

test("several arguments have the function's own annotations", () => {
  const assign = withValidation(
    { args: { user: User, role: Role } },
    (user: User, role: 'member' | 'admin', note?: string) => `${user.name} ${role} ${note}`,
  );
  expectTypeOf(assign).toEqualTypeOf<(user: User, role: 'member' | 'admin', note?: string) => string>();
  // @ts-expect-error the wrong way round
  assign('admin', { name: 'a', age: 1 });
});

test('several arguments with no annotations are unknown, not any', () => {
  withValidation({ args: { user: User, role: Role } }, (user, role) => {
    expectTypeOf(user).toBeUnknown();
    expectTypeOf(role).toBeUnknown();
  });
});

test('a schema that fits no parameter is refused', () => {
  // @ts-expect-error a string is not a number
  withValidation({ args: { id: v.string() } }, (id: number) => id);
  // @ts-expect-error nothing takes a role
  withValidation({ args: { user: User, role: Role } }, (user: User, count: number) => [user, count]);
});

test('further arguments keep their types', () => {
  const find = withValidation({ args: { id: v.string() } }, (id: string, limit: number) => id.repeat(limit));
  expectTypeOf(find).toEqualTypeOf<(id: string, limit: number) => string>();
});

test('the result is the output of returns', () => {
  const load = withValidation({ returns: User }, (id: string) => ({ name: id, secret: 1 }));
  expectTypeOf(load).toEqualTypeOf<(id: string) => User>();
});

test('the result is a promise when the function or a schema is async', () => {
  expectTypeOf(withValidation({ args: { user: User } }, async () => 1)).returns.toEqualTypeOf<Promise<number>>();
  expectTypeOf(withValidation({ args: { name: Free } }, () => 1)).returns.toEqualTypeOf<Promise<number>>();
  expectTypeOf(withValidation({ returns: Free }, () => '')).returns.toEqualTypeOf<Promise<string>>();
});
