// The hooks that every way in shares: how a failure is answered among Middy's, and how a response leaves.
import { membersOf } from '../basics/values.ts';
import type { HttpPlan } from '../contract/http-plan.ts';
import { fail, isOursToAnswer } from '../handler/fail.ts';
import { noteUnanswered, reportOutcome } from '../handler/outcome.ts';
import { write } from '../handler/write.ts';
import { isLambdaResponse, statusIn } from '../http/response.ts';
import type { withLiveHeaders } from '../http/sources/live-headers.ts';
import { bypassFor, chainFor, isUntouched, type MiddyRequest } from './chain.ts';

export function answerError(request: MiddyRequest, plan: HttpPlan): void {
  const chain = chainFor(request, plan);
  const { call } = chain;
  const { error } = request;
  // What is thrown outside a contract that only watches goes where it would go without the library.
  const isOutside = !call || (call.step === 'use' && !(chain.isDetached && chain.plans.includes(plan)));
  if (bypassFor(chain, plan) || (!plan.enforce && isOutside)) return;
  // An answer would tell SQS that its messages were handled, and so would that of an outer error handler.
  if (!call) throw error;
  if (!isAnswered(request) && isOursToAnswer(call, error)) request.response = fail(call, error);
}

/** An answer that only repeats the error, as that of Middy's `http-error-handler` does, still becomes a problem. */
function isAnswered({ response, error }: MiddyRequest): boolean {
  if (response === undefined) return false;
  const { statusCode, message, expose } = membersOf(error);
  return !(expose && isLambdaResponse(response) && response.statusCode === statusCode && response.body === message);
}

/** Gives the response its source's shape, unless it is what a bypassed handler has returned. */
export function writeResponse(request: MiddyRequest, plan: HttpPlan, finish?: typeof withLiveHeaders): void {
  const chain = chainFor(request, plan);
  const { call } = chain;
  const { response } = request;
  if (!call || !isLambdaResponse(response)) return;
  const bypass = bypassFor(chain, plan);
  if (bypass && isUntouched(bypass, response)) {
    request.response = bypass.result;
    return;
  }
  const written = write(call, response);
  request.response = finish ? finish(written, call.source) : written;
}

/** Tells the `onOutcome` of every contract in the chain, once. */
export function reportChain(request: MiddyRequest, plan: HttpPlan, hasFailed: boolean): void {
  const chain = chainFor(request, plan);
  const { call, plans } = chain;
  if (!call || chain.isReported) return;
  chain.isReported = true;
  const hooks = plans.length > 1 ? [...new Set(plans.flatMap(({ onOutcome }) => onOutcome))] : plan.onOutcome;
  if (hooks.length === 0) return;
  const status = statusIn(membersOf(request.response)) ?? (hasFailed ? 500 : 200);
  // Under `gate`, a 304 comes by way of a throw.
  if (hasFailed && !call.failure && status !== 304) noteUnanswered(call, request.error);
  reportOutcome(call, status, hooks);
}
