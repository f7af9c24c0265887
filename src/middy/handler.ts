// The Lambda handler that `api` and `api.wrap` return. It is a Middy handler, with `serve` inside every middleware.
// Middy documents no way to write an execution mode, so only this file knows of one.

import middy from '@middy/core';
import type { Context } from 'aws-lambda';
import { mayBypass } from '../adopt/bypass.ts';
import { andThen, type MaybePromise } from '../basics/promises.ts';
import { withDeclaration } from '../contract/declaration.ts';
import type { HttpPlan } from '../contract/http-plan.ts';
import type { Middleware, MiddlewareRequest } from '../contract/middleware.ts';
import type { Settings } from '../contract/settings.ts';
import { fail, isOursToAnswer } from '../handler/fail.ts';
import { HttpCall } from '../handler/http-call.ts';
import { noteUnanswered, reportOutcome } from '../handler/outcome.ts';
import { type Handle, serve } from '../handler/serve.ts';
import { checkSize, write } from '../handler/write.ts';
import { asEvent } from '../http/event.ts';
import { isLambdaResponse, type LambdaResponse } from '../http/response.ts';
import { notHttp, sourceOf } from '../http/sources/index.ts';
import { adaptEvent, bypassFor, chainFor, type Hook, lendResult, type MiddyRequest, tryToBypass } from './chain.ts';
import { answerError, reportChain, writeResponse } from './hooks.ts';
import { guarded } from './use.ts';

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

/** How the user's handler is called. */
export interface Handling {
  handle: Handle;
  /** With an event that `skip` or `enforce: false` has let through. Only an existing handler takes one. */
  handleUnchecked?(event: unknown, context: Partial<Context>): unknown;
}

/** What Middy hands to an execution mode. */
interface MiddyCore {
  middyRequest(event: unknown, context: unknown): MiddyRequest;
  runRequest(
    request: MiddyRequest,
    before: Hook[],
    handler: null,
    after: [],
    onError: Hook[],
    plugin: unknown,
  ): unknown;
}

export function makeHandler(plan: HttpPlan, handling: Handling): Handler {
  /** The hooks of a request, and those of an error. They are joined again after each `use`. */
  let hooks: [Hook[], Hook[]] | undefined;

  // Middy keeps the lists of the user's hooks, and adds to them. An execution mode decides how they are run.
  function executionMode(core: MiddyCore, before: Hook[], _: unknown, after: Hook[], onError: Hook[], plugin: unknown) {
    const serveHook: Hook = (request) => serveInChain(request, plan, handling);
    const endHook: Hook = (request) => endChain(request, plan);
    const errorHook: Hook = (request) => answerError(request, plan);

    /** One list, which ends early: in the handler's own place, Middy makes an `AbortController` for each call. */
    const join = (): [Hook[], Hook[]] => [
      [...before, serveHook, ...after, endHook],
      [errorHook, ...onError],
    ];

    async function serveAmongHooks(event: unknown, context: Partial<Context>): Promise<unknown> {
      const request = core.middyRequest(event, context);
      const chain = adaptEvent(request, plan);
      chain.plans.push(plan);
      // A hook such as `trackRequest` must not change the async context of whoever has called.
      chain.isDetached = await true;
      try {
        hooks ??= join();
        await core.runRequest(request, hooks[0], null, [], hooks[1], plugin);
        writeResponse(request, plan);
        return request.response;
      } finally {
        reportChain(request, plan, request.error !== undefined);
      }
    }

    return (event: unknown, context: Partial<Context> = {}): Promise<unknown> =>
      before.length + after.length + onError.length > 0 || mayBypass(plan)
        ? serveAmongHooks(event, context)
        : serveAlone(plan, handling.handle, event, context);
  }

  // Middy's declarations leave out an execution mode's parameters, and cannot know what this one returns.
  const makeMiddy: (config: object) => object = middy;
  const handler = makeMiddy({ timeoutEarlyInMillis: 0, executionMode }) as Handler;
  const { use } = handler;
  handler.use = (given = []) => {
    hooks = undefined;
    return use([given].flat(2).map((middleware) => guarded(plan, middleware)));
  };
  for (const phase of ['before', 'after', 'onError'] as const)
    handler[phase] = (hook) => handler.use({ [phase]: hook });
  return withDeclaration(handler.use(plan.use), plan.declaration);
}

/** With no middleware of the user's, Middy's loop would only add its own cost. */
async function serveAlone(
  plan: HttpPlan,
  handle: Handle,
  sent: unknown,
  context: Partial<Context>,
): Promise<LambdaResponse> {
  const event = asEvent(sent);
  const source = sourceOf(event);
  if (!source) throw notHttp();
  const call = new HttpCall(plan, source, event, context);
  let response: LambdaResponse;
  try {
    // Each `await` costs a turn of the queue, so work that is done already gets none.
    const serving = serve(call, handle);
    response = serving instanceof Promise ? await serving : serving;
    checkSize(call, response);
    response = write(call, response);
  } catch (error) {
    if (!isOursToAnswer(call, error)) {
      noteUnanswered(call, error);
      reportOutcome(call, 500);
      throw error;
    }
    response = write(call, fail(call, error));
  }
  reportOutcome(call, response.statusCode);
  return response;
}

function serveInChain(
  request: MiddyRequest,
  plan: HttpPlan,
  { handle, handleUnchecked }: Handling,
): MaybePromise<void> {
  return andThen(mayBypass(plan) ? tryToBypass(request, plan) : undefined, (bypass) => {
    if (bypass) {
      const result = Promise.resolve(handleUnchecked?.(bypass.event, request.context));
      return result.then((returned) => lendResult(request, bypass, returned));
    }
    const { call } = chainFor(request, plan);
    if (!call) throw notHttp();
    return andThen(serve(call, handle), (response) => {
      request.event = call.event;
      request.response = response;
      call.step = 'use';
    });
  });
}

/** The size counts only now, since a middleware may have compressed the body or moved it elsewhere. */
function endChain(request: MiddyRequest, plan: HttpPlan): void {
  const chain = chainFor(request, plan);
  const { response } = request;
  if (chain.call && !bypassFor(chain, plan) && isLambdaResponse(response)) checkSize(chain.call, response);
  request.earlyResponse = response;
}
