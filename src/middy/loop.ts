// Runs `serve` in Middy's own loop, between the user's `before` hooks and their `after` or `onError` hooks.
import type { Context } from 'aws-lambda';
import type { Plan } from '../contract/plan.ts';
import { isLambdaResponse, type LambdaResponse } from '../http/response.ts';
import { notHttp } from '../http/sources/index.ts';
import { fail } from '../pipeline/fail.ts';
import { mayPass } from '../pipeline/pass.ts';
import { type Answer, failure, type Handle, serve } from '../pipeline/serve.ts';
import { tooLarge, write } from '../pipeline/write.ts';
import { leavesErrorAlone, lendResult, passageOf, tryToPass, untouchedResult } from './passage.ts';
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

/** How the user's handler is called. */
export interface Handling {
  handle: Handle;
  /** With an event that `skip` or `enforce: false` has let through. Only an existing handler takes one. */
  handleUnchecked?(event: unknown, context: Partial<Context>): unknown;
}

export async function serveInLoop(
  plan: Plan,
  { handle, handleUnchecked }: Handling,
  { core, before, after, onError, plugin }: MiddyLoop,
  event: unknown,
  context: Partial<Context>,
): Promise<unknown> {
  const request = core.middyRequest(event, context);
  let problem: LambdaResponse | undefined;

  /** Middy reaches its `onError` hooks only through a throw, so a problem's response waits for `answerError`. */
  function accept(answer: Answer): void {
    request.response = answer.response;
    if (!('error' in answer)) return;
    problem = answer.response;
    throw answer.error;
  }

  async function serveRequest(): Promise<void> {
    const refusal = mayPass(plan) ? await tryToPass(request, plan) : undefined;
    const passage = passageOf(request, plan);
    if (passage) return lendResult(request, passage, await handleUnchecked?.(passage.event, request.context));

    const call = callOf(request, plan);
    if (!call) throw refusal ?? notHttp();
    const answer = refusal ? failure(plan, call, refusal) : await serve(plan, call, handle);
    request.event = call.event;
    accept(answer);
  }

  /** The size counts only now, since a middleware may have compressed the body or moved it elsewhere. */
  function endLoop(): void {
    const call = callOf(request, plan);
    const oversize =
      call && !passageOf(request, plan) && isLambdaResponse(request.response) && tooLarge(call, request.response);
    if (oversize) accept(failure(plan, call, oversize));
    request.earlyResponse = request.response;
  }

  function answerError(): void {
    if (leavesErrorAlone(request, plan)) return;
    const call = callOf(request, plan);
    // An answer would tell SQS that its messages were handled.
    if (!call) throw request.error;
    request.response = problem ?? (plan.handleErrors ? fail(plan, call, request.error) : undefined);
  }

  await enter(request, plan);
  // All in one list, which ends early: in the handler's own place, Middy would make an `AbortController` for each call.
  const hooks = [...before, serveRequest, ...after, endLoop];
  const response = await core.runRequest(request, hooks, undefined, [], [answerError, ...onError], plugin);
  const call = callOf(request, plan);
  if (!call || !isLambdaResponse(response)) return response;
  return untouchedResult(request, plan, response) ?? write(plan, call, response);
}
