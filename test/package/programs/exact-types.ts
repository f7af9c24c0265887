// It imports only the main entry, and compiles only if every type is exact. A type that became `any` fails too.
import { createApi, defineGroups, defineProblems, defineRule, respond, validate } from 'lambda-gate';
import * as v from 'valibot';

type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
declare function typeOf<TActual>(value: TActual): { is<TExpected>(proof: Same<TActual, TExpected>): void };

export const g = defineGroups({ create: {}, patch: { partial: true } });
export const api = createApi({ groups: g, auth: () => ({ id: 1 }) });
export const problems = defineProblems({ missing: { status: 404, detail: 'There is no user {id}.' } });
export const even = defineRule({ name: 'even', message: 'must be even', test: (n: number) => n % 2 === 0 });
export const User = v.object({ name: v.string(), password: g.field({ create: v.string() }) });
export const Creation = g.resolve(User, 'create');

export const create = api({ body: User, group: 'create', query: v.object({ page: v.number() }) }, (input) => {
  typeOf(input.body).is<{ name: string; password: string }>(true);
  typeOf(input.query).is<{ page: number }>(true);
  typeOf(input.user).is<{ id: number }>(true);
  typeOf(input.context.awsRequestId).is<string>(true);
  // @ts-expect-error The text names a parameter.
  throw problems.missing();
});

export const patch = api.wrap({ body: User, group: 'patch' }, async (event) => {
  typeOf(event.valid.body).is<{ name?: string }>(true);
  typeOf(event.httpMethod).is<string>(true);
});

export const verdict = validate(Creation, {});
if (verdict.success) typeOf(verdict.output).is<{ name: string; password: string }>(true);

create.after((request) => typeOf(request.response?.statusCode).is<number | undefined>(true));

// @ts-expect-error There is no such group.
api({ body: User, group: 'update' }, () => 1);
// @ts-expect-error The result breaks `response`.
api({ response: v.object({ id: v.number() }) }, () => ({ id: 'a' }));
// @ts-expect-error A cookie's attributes are typed.
respond(1, { cookies: [{ name: 'a', value: 'b', sameSite: 'sometimes' }] });
