// What the library's hooks know of one invocation among Middy's. A chain may hold several contracts, which share it.
import type { Context } from 'aws-lambda';
import { type Bypass, bypass } from '../adopt/bypass.ts';
import { isRecord, membersOf } from '../basics/values.ts';
import type { HttpPlan } from '../contract/http-plan.ts';
import type { Middleware, MiddlewareRequest } from '../contract/middleware.ts';
import type { Valid } from '../handler/call.ts';
import { HttpCall } from '../handler/http-call.ts';
import { asEvent } from '../http/event.ts';
import { copyResponse, isLambdaResponse, type LambdaResponse } from '../http/response.ts';
import { sourceOf } from '../http/sources/index.ts';

/** A symbol, so that a middleware that writes the request as JSON does not meet it. */
const CHAIN: unique symbol = Symbol.for('lambda-gate.chain');

export type MiddyRequest = MiddlewareRequest<unknown, unknown, unknown, Partial<Context>> & { [CHAIN]?: Chain };
export type Hook = (request: MiddyRequest) => unknown;

interface Chain {
  /** `undefined` if the event, as our first hook found it, is not an HTTP request. */
  readonly call: HttpCall | undefined;
  /** Those whose middlewares the request has reached, outermost first. */
  readonly plans: HttpPlan[];
  /** The hooks no longer run in the async context of whoever called the handler. */
  isDetached?: boolean;
  /** Set where `adaptEvent` has replaced the event: for which plan, the event as it was sent, and its new members. */
  adapted?: { plan: HttpPlan; sent: unknown; members: Record<string, unknown> };
  /** By the plan that has let the event through. Every other contract still judges it. */
  bypasses?: Map<HttpPlan, Bypass>;
  /** Some contract is enforced, and this is what those have found valid so far. */
  valid?: Valid;
  /** The middleware whose early answer was withheld from the caller. For it, the invocation is over. */
  overruled?: Middleware;
  isReported?: boolean;
}

export function chainIn(request: MiddyRequest): Chain | undefined {
  return request[CHAIN];
}

/** The chain, whose call is brought up to date for a hook of this plan. */
export function chainFor(request: MiddyRequest, plan: HttpPlan): Chain {
  const event = asEvent(request.event);
  const chain = request[CHAIN];
  if (!chain) {
    const source = sourceOf(event);
    request[CHAIN] = { call: source && new HttpCall(plan, source, event, request.context), plans: [] };
    return request[CHAIN];
  }
  const { call } = chain;
  if (!call) return chain;
  call.event = event;
  call.context = request.context;
  if (call.plan !== plan) call.follow(plan);
  return chain;
}

/** Gives the event the members that Middy's own middlewares look for. */
export function adaptEvent(request: MiddyRequest, plan: HttpPlan): Chain {
  const chain = chainFor(request, plan);
  const { call } = chain;
  if (!call) return chain;
  const event = call.source.eventForMiddy?.(call.event) ?? call.event;
  if (event !== request.event) chain.adapted ??= { plan, sent: request.event, members: { ...event } };
  request.event = event;
  call.event = event;
  return chain;
}

/** Lets the event through, if the plan says so. */
export async function tryToBypass(request: MiddyRequest, plan: HttpPlan): Promise<Bypass | undefined> {
  const chain = chainFor(request, plan);
  const found = await bypass(plan, chain.call, withoutAdapting(request, chain, plan));
  if (!found) return undefined;
  // The handler relies on the `event.valid` of an earlier contract that is enforced.
  if (chain.valid) found.event = request.event;
  chain.bypasses = (chain.bypasses ?? new Map()).set(plan, found);
  if (chain.call) chain.call.step = 'handler';
  return found;
}

/** The event as its source sent it, with what the middlewares have changed since it was adapted for them. */
function withoutAdapting({ event }: MiddyRequest, { adapted }: Chain, plan: HttpPlan): unknown {
  if (adapted?.plan !== plan || !isRecord(event)) return event;
  const changes = Object.entries(event).filter(([key, value]) => value !== adapted.members[key]);
  return changes.length === 0 ? adapted.sent : { ...membersOf(adapted.sent), ...Object.fromEntries(changes) };
}

/** The bypass for which this plan stands aside. A plan that only answers follows the contracts of its chain. */
export function bypassFor({ bypasses, valid }: Chain, plan: HttpPlan): Bypass | undefined {
  if (!bypasses || plan.wayIn !== 'answer') return bypasses?.get(plan);
  return valid ? undefined : [...bypasses.values()].find(({ isSkipped }) => isSkipped || !plan.enforce);
}

/** The middlewares get a copy of a bypassed handler's result, so that `isUntouched` can tell what they have done. */
export function lendResult(request: MiddyRequest, bypass: Bypass, result: unknown): void {
  bypass.result = result;
  request.response = request[CHAIN]?.call && isLambdaResponse(result) ? copyResponse(result) : result;
}

export function isUntouched({ result }: Bypass, response: LambdaResponse): boolean {
  const headOf = ({ body, ...head }: LambdaResponse): string => JSON.stringify(head);
  return isLambdaResponse(result) && result.body === response.body && headOf(result) === headOf(response);
}
