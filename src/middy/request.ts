// From Middy's `request` to the pipeline's call. The hooks of one invocation share that call.

import type { Context } from 'aws-lambda';
import type { MiddlewareRequest } from '../contract/middleware.ts';
import type { Plan } from '../contract/plan.ts';
import { asEvent } from '../http/event.ts';
import { sourceOf } from '../http/sources/index.ts';
import type { Source } from '../http/sources/source.ts';
import { en } from '../messages/en.ts';
import type { Admitted } from '../pipeline/admit.ts';
import { type Call, localeFor, makeCall } from '../pipeline/call.ts';
import type { Passed } from '../pipeline/pass.ts';

/** A symbol, so that a middleware that writes the request as JSON does not meet it. */
const VISIT: unique symbol = Symbol.for('lambda-gate.visit');

export type MiddyRequest = MiddlewareRequest<unknown, unknown, unknown, Context> & { [VISIT]?: Visit };
export type Hook = (request: MiddyRequest) => unknown;

/** An event that `skip` or `enforce: false` has let through, and what the handler has returned for it. */
export interface Passage extends Passed {
  result?: unknown;
}

/** What the library's hooks know of one invocation. A chain may hold several contracts, which share it. */
interface Visit {
  /** Told from the event as our first hook found it. `undefined` if that is not an HTTP request. */
  readonly source: Source | undefined;
  call?: Call;
  /** The problem that one of our hooks has thrown, as opposed to what the user's code throws. */
  refusal?: unknown;
  /** The hooks no longer run in the async context of whoever called the handler. */
  isDetached?: boolean;
  /** Our first `before` hook has run. What was thrown before that is another middleware's. */
  isEntered?: boolean;
  /** Set where `adaptEvent` has replaced the event: for which plan, the event as it was sent, and its new members. */
  adapting?: { plan: Plan; sent: unknown; members: Record<string, unknown> };
  /** By the plan that has let the event through. Every other contract still judges it. */
  passages?: Map<Plan, Passage>;
  /** A middleware of ours has held the request to its contract. */
  isEnforced?: boolean;
  /** What those middlewares have found valid so far. */
  admitted?: Admitted;
}

export function visitOf(request: MiddyRequest): Visit {
  request[VISIT] ??= { source: sourceOf(asEvent(request.event)) };
  return request[VISIT];
}

/** The call, with the event as the middlewares have left it. `undefined` if the event is not an HTTP request. */
export function callOf(request: MiddyRequest, plan: Plan): Call | undefined {
  const visit = visitOf(request);
  if (!visit.source) return undefined;
  const event = asEvent(request.event);
  if (!visit.call) {
    visit.call = makeCall(plan, visit.source, event, request.context);
    return visit.call;
  }
  visit.call.event = event;
  visit.call.context = request.context;
  // Each of the three middlewares has settings of its own, and the first with `locales` decides.
  if (visit.call.locale === en) visit.call.locale = localeFor(plan, event);
  return visit.call;
}

/** Gives the event the members that Middy's own middlewares look for. */
export function adaptEvent(request: MiddyRequest, plan: Plan): void {
  const visit = visitOf(request);
  if (!visit.source) return;
  const sent = request.event;
  const adapted = visit.source.eventForMiddy?.(asEvent(sent)) ?? asEvent(sent);
  if (adapted !== sent) visit.adapting ??= { plan, sent, members: { ...adapted } };
  request.event = adapted;
}

/** Comes before the user's middlewares. Await it: a hook such as `trackRequest` must not change the caller's context. */
export async function enter(request: MiddyRequest, plan: Plan): Promise<void> {
  adaptEvent(request, plan);
  const visit = visitOf(request);
  visit.isDetached = true;
  visit.isEntered = true;
}
