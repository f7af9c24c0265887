// A Middy chain of the team's own, with `gate` as its last link.
import middy from '@middy/core';
import httpSecurityHeaders from '@middy/http-security-headers';
import { gate } from 'lambda-gate/middy';
import * as v from 'valibot';
import { cors } from '../shared/cors.ts';
import { Email } from '../shared/fields.ts';
import { putItem } from '../shared/table.ts';

export const contract = {
  route: 'POST /subscriptions',
  operationId: 'subscribe',
  summary: 'Subscribe to news',
  tags: ['subscriptions'],
  consumes: ['json', 'form'],
  body: v.object({
    email: v.pipe(Email, v.toLowerCase()),
    topics: v.pipe(v.array(v.picklist(['offers', 'releases'])), v.minLength(1), v.maxLength(2)),
  }),
} as const;

export const subscribe = middy()
  .use(cors)
  .use(httpSecurityHeaders())
  .use(gate(contract))
  .handler(async ({ body }) => {
    await putItem({ pk: `subscription#${body.email}`, sk: 'subscription' }, body);
    return body;
  });
