import { defineGroups } from 'lambda-gate';
import * as v from 'valibot';
import { fakeLogger } from './ways.ts';

export const g = defineGroups({ create: {}, admin: {} });
export const User = v.object({
  name: v.string((issue) => `not ${issue.received}`),
  role: g.field({ admin: v.string() }),
  born: v.optional(v.date()),
});
export const contractWith = (more) => ({ groups: g, group: 'create', body: User, logger: fakeLogger(), ...more });
export const queue = (bodies, eventSourceARN = 'arn:aws:sqs:us-east-1:123456789012:users') => ({
  Records: bodies.map((body, index) => ({
    messageId: `m${index}`,
    eventSourceARN,
    body: typeof body === 'string' ? body : JSON.stringify(body),
  })),
});
