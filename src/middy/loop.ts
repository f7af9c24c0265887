// Runs `serve` in Middy's own loop, between the user's `before` hooks and their `after` or `onError` hooks.
import type { Context } from 'aws-lambda';
import type { Plan } from '../contract/plan.ts';
import { asEvent } from '../http/event.ts';
import { isLambdaResponse, type LambdaResponse } from '../http/response.ts';
import { notHttp } from '../http/sources/index.ts';
import { fail } from '../pipeline/fail.ts';
import { type Answer, failure, type Handle, serve } from '../pipeline/serve.ts';
import { tooLarge, write } from '../pipeline/write.ts';
import { callOf, enter, type Hook, type MiddyRequest } from './request.ts';

/** What Middy hands to an execution mode. */
export interface MiddyLoop {
  core: {
    middyRequest(event: unknown, context: unknown): MiddyRequest;
    runRequest(
      request: MiddyRequest,
      before: Hook[],
      handler: undefined,
      after: Hook[],
      onError: Hook[],
      plugin: unknown,
    ): Promise<unknown>;
  };
  before: Hook[];
  after: Hook[];
  onError: Hook[];
  plugin: unknown;
}

export async function serveInLoop(
  plan: Plan,
  handle: Handle,
  { core, before, after, onError, plugin }: MiddyLoop,
  event: unknown,
  context: Partial<Context>,
): Promise<unknown> {
  const request = core.middyRequest(asEvent(event), context);
  let problem: LambdaResponse | undefined;

  /** Middy reaches its `onError` hooks only through a throw, so a problem's response waits for `answerError`. */
  function accept(answer: Answer): void {
    request.response = answer.response;
    if (!('error' in answer)) return;
    problem = answer.response;
    throw answer.error;
  }

  async function serveRequest(): Promise<void> {
    const call = callOf(request, plan);
    if (!call) throw notHttp();
    const answer = await serve(plan, call, handle);
    request.event = call.event;
    accept(answer);
  }

  /** The size counts only now, since a middleware may have compressed the body or moved it elsewhere. */
  function endLoop(): void {
    const call = callOf(request, plan);
    const oversize = call && isLambdaResponse(request.response) && tooLarge(call, request.response);
    if (oversize) accept(failure(plan, call, oversize));
    request.earlyResponse = request.response;
  }

  function answerError(): void {
    const call = callOf(request, plan);
    // An answer would tell SQS that its messages were handled.
    if (!call) throw request.error;
    request.response = problem ?? (plan.handleErrors ? fail(plan, call, request.error) : undefined);
  }

  await enter(request);
  // All in one list, which ends early: in the handler's own place, Middy would make an `AbortController` for each call.
  const hooks = [...before, serveRequest, ...after, endLoop];
  const response = await core.runRequest(request, hooks, undefined, [], [answerError, ...onError], plugin);
  const call = callOf(request, plan);
  return call && isLambdaResponse(response) ? write(plan, call, response) : response;
}
