import middy from '@middy/core';
import { type } from 'arktype';
import {
  assertValid,
  createApi,
  defineGroups,
  respond,
  type StandardSchema,
  validate,
  validateAsync,
} from 'lambda-gate';
import { createClient } from 'lambda-gate/client';
import { direct, sqs } from 'lambda-gate/events';
import { gate } from 'lambda-gate/middy';
import * as v from 'valibot';
import { expectTypeOf } from 'vitest';
import { z } from 'zod';

const g = defineGroups({ patch: { partial: true }, admin: {} });
const api = createApi({ groups: g });
const Zod = z.object({ name: z.string(), size: z.string().transform(Number) });
const Ark = type({ name: 'string', size: 'string.numeric.parse' });
type Output = { name: string; size: number };

api({ body: Zod, query: Ark, path: v.object({ id: v.number() }) }, ({ body, query, path }) => {
  expectTypeOf(body).toEqualTypeOf<Output>();
  expectTypeOf(query).toEqualTypeOf<Output>();
  expectTypeOf(path).toEqualTypeOf<{ id: number }>();
});

// A partial group does not reach them.
api({ body: Zod, group: 'patch' }, ({ body }) => void expectTypeOf(body).toEqualTypeOf<Output>());
api({ body: Ark, group: 'patch' }, ({ body }) => void expectTypeOf(body).toEqualTypeOf<Output>());
api({ body: Zod, group: { oneOf: ['patch', 'admin'], pick: () => 'patch' } }, ({ body }) => {
  expectTypeOf(body).toEqualTypeOf<Output>();
});

api.wrap({ body: Ark }, async (event) => expectTypeOf(event.valid.body).toEqualTypeOf<Output>());
middy()
  .use(gate({ body: Zod }))
  .handler(async (event) => expectTypeOf(event.body).toEqualTypeOf<Output>());

// A result is the schema's input.
api({ response: Zod }, () => ({ name: 'a', size: '1' }));
api({ response: Ark }, async () => ({ name: 'a', size: '1' }));
// @ts-expect-error
api({ response: Zod }, () => ({ name: 'a', size: 1 }));
// @ts-expect-error
api({ response: Ark }, async () => ({ name: 'a' }));

sqs({ body: Zod }, ({ body }) => expectTypeOf(body).toEqualTypeOf<Output>());
direct({ body: Ark }, ({ body }) => expectTypeOf(body).toEqualTypeOf<Output>());
expectTypeOf(assertValid(Zod, {})).toEqualTypeOf<Output>();
const verdict = await validateAsync(Ark, {});
if (verdict.success) expectTypeOf(verdict.output).toEqualTypeOf<Output>();

// A team's own route helper.
const route = <T extends z.ZodType>(body: T, run: (body: z.output<T>) => unknown) =>
  api({ body }, (input) => run(input.body as z.output<T>));
route(Zod, (body) => expectTypeOf(body).toEqualTypeOf<Output>());
export const anyRoute = <T extends StandardSchema>(body: T) => api({ body }, (input) => input.body);

// @ts-expect-error An async valibot schema is a Standard Schema too, but `validate` cannot wait for it.
validate(v.objectAsync({}), {});
// @ts-expect-error
api({ body: v.object({ user: Zod }) }, () => 1);
// @ts-expect-error
g.resolve(Zod, 'patch');

// The client sends a schema's input, and gets a response's output.
const handlers = {
  add: api({ route: 'POST /items', body: Zod, response: Ark, responses: { 409: Zod } }, ({ body }) =>
    body.size > 1 ? respond({ name: 'a', size: '1' }, { status: 409 }) : { name: 'a', size: '1' },
  ),
};
const client = createClient<typeof handlers>({ baseUrl: '' });
const added = await client('POST /items', { body: { name: 'a', size: '1' } });
if (added.ok) expectTypeOf(added.data).toEqualTypeOf<Output>();
// @ts-expect-error
client('POST /items', { body: { name: 'a', size: 1 } });
