// An ordinary function and its first request. What runs here is compiled as the package loads.
import { createApi, defineGroups } from 'lambda-gate';
import * as v from 'valibot';

const g = defineGroups({ create: {}, patch: { partial: true } });

const User = v.object({
  name: v.pipe(v.string(), v.maxLength(20), g.rule('create', v.minLength(5))),
  password: g.field({ create: v.string() }),
  age: v.optional(v.number()),
  city: v.optional(v.string()),
  tags: v.array(v.string()),
});

const handler = createApi({ groups: g })({ body: User, group: 'create' }, async ({ body }) => body.name);

const event = {
  headers: { 'content-type': 'application/json' },
  body: JSON.stringify({ name: 'member1', password: 'secret', age: 30, tags: ['new'] }),
};

const { statusCode, body } = await handler(event, { getRemainingTimeInMillis: () => 3000 });
if (statusCode !== 200) throw new Error(`The built package refuses a valid request: ${body}`);
