// The Lambda handler that `api` and `api.wrap` return. It is a Middy handler, with `serve` inside every middleware.
import middy from '@middy/core';
import type { Context } from 'aws-lambda';
import type { MiddlewareRequest } from '../contract/middleware.ts';
import { type Plan, withPlan } from '../contract/plan.ts';
import type { Middleware, Settings } from '../contract/settings.ts';
import { asEvent } from '../http/event.ts';
import type { LambdaResponse } from '../http/response.ts';
import { notHttp, sourceOf } from '../http/sources/index.ts';
import { makeCall } from '../pipeline/call.ts';
import { fail } from '../pipeline/fail.ts';
import { mayPass } from '../pipeline/pass.ts';
import { type Handle, serve } from '../pipeline/serve.ts';
import { tooLarge, write } from '../pipeline/write.ts';
import { type Handling, type MiddyLoop, serveInLoop } from './loop.ts';
import type { Hook } from './request.ts';

/** What Lambda gets back. Which of the optional members it has depends on the source. */
export interface HttpResponse {
  statusCode: number;
  headers?: Record<string, string>;
  multiValueHeaders?: Record<string, string[]>;
  cookies?: string[];
  body: string;
  isBase64Encoded?: boolean;
  statusDescription?: string;
}

// biome-ignore lint/suspicious/noExplicitAny: a middleware may be typed for any source's event
type HandlerHook = (request: MiddlewareRequest<any, HttpResponse, unknown, Context>) => unknown;

/** A Lambda handler, and a Middy handler: middlewares that are added to it run outside validation. */
// The parameter tells `/client` the contract. No member holds a value of it, so one handler can stand in for another.
export interface Handler<TEndpoint = unknown> {
  (event: unknown, context?: Partial<Context>): Promise<HttpResponse>;
  use(middlewares: Middleware | Settings['use']): Handler<TEndpoint>;
  before(hook: HandlerHook): Handler<TEndpoint>;
  after(hook: HandlerHook): Handler<TEndpoint>;
  onError(hook: HandlerHook): Handler<TEndpoint>;
}

export function makeHandler(plan: Plan, handling: Handling): Handler {
  // Middy keeps the lists of the user's hooks, and adds to them. An execution mode decides how they are run.
  function executionMode(
    core: MiddyLoop['core'],
    before: Hook[],
    _handler: unknown,
    after: Hook[],
    onError: Hook[],
    plugin: unknown,
  ): unknown {
    const loop = { core, before, after, onError, plugin };
    return function handler(event: unknown, context?: Partial<Context>): Promise<unknown> {
      return before.length + after.length + onError.length > 0 || mayPass(plan)
        ? serveInLoop(plan, handling, loop, event, context ?? {})
        : serveDirectly(plan, handling.handle, event, context ?? {});
    };
  }

  // Middy's declarations leave out an execution mode's parameters, and cannot know what this one returns.
  const handler = middy({ timeoutEarlyInMillis: 0, executionMode: executionMode as never }) as unknown as Handler;
  for (const middleware of plan.use) handler.use(middleware);
  return withPlan(handler, plan);
}

/**
 * With no middleware of the user's, Middy's loop would only add its own cost. So would `async`: a second such
 * function around `serve` makes a small request up to a tenth slower.
 */
function serveDirectly(plan: Plan, handle: Handle, sent: unknown, context: Partial<Context>): Promise<LambdaResponse> {
  try {
    const event = asEvent(sent);
    const source = sourceOf(event);
    if (!source) throw notHttp();
    const call = makeCall(plan, source, event, context);
    return serve(plan, call, handle).then(({ response }) => {
      const problem = tooLarge(call, response);
      return write(plan, call, problem ? fail(plan, call, problem) : response);
    });
  } catch (error) {
    return Promise.reject(error);
  }
}
