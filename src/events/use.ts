// Middy's middlewares run around the whole invocation. None of them can acknowledge a message that has failed.

import middy from '@middy/core';
import type { Context } from 'aws-lambda';
import { GRACE_MS } from '../handler/deadline.ts';
import { rememberEncoded } from './encoded.ts';
import { forTheRuntime, reportFailure } from './failure.ts';
import { invocationOf, MessageCall } from './message-call.ts';
import type { MessagePlan } from './plan.ts';

type Handle = (event: unknown, context?: Partial<Context>) => Promise<unknown>;

/** Longer than a record has to clean up, so that the batch's own answer comes first. */
const GRACE_OF_MIDDLEWARES_MS = GRACE_MS + 5;

/** What has become of one invocation inside the middlewares. */
interface Progress {
  /** What our own handler gave, if it got that far. */
  answer?: unknown;
  failure?: { error: unknown; isReported: boolean };
}

export function withMiddlewares(plan: MessagePlan, handle: Handle): Handle {
  return async (event, context = {}) => {
    const progress: Progress = {};
    rememberEncoded(plan.trigger, event);
    // One chain for each invocation, since they may overlap. The deadlines are ours, so Middy needs none.
    const chain = middy<unknown, unknown>({ timeoutEarlyInMillis: 0 })
      .use(plan.use as middy.MiddlewareObj[])
      // The hook that is added last is the first to see an error.
      .onError(({ error }) => {
        progress.failure ??= { error, isReported: false };
      })
      .handler(async (changedEvent, changedContext) => {
        try {
          progress.answer = await handle(changedEvent, changedContext);
          return plan.trigger.batch ? structuredClone(progress.answer) : progress.answer;
        } catch (error) {
          progress.failure = { error, isReported: true };
          throw error;
        }
      });
    const call = new MessageCall(invocationOf(plan, context), undefined);
    const running = call.deadline.race(chain(event, context as Context), GRACE_OF_MIDDLEWARES_MS);
    const result = await Promise.resolve(running).catch((error: unknown) => {
      progress.failure = { isReported: false, ...progress.failure, error };
    });

    const { failure, answer } = progress;
    if (!failure) return plan.trigger.batch && answer ? answer : result;
    if (!failure.isReported) reportFailure(call, failure.error, 'error', 'a middleware failed.');
    throw forTheRuntime((call.failure ?? failure).error, plan.trigger.name === 'direct');
  };
}
