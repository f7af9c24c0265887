// `skip` and `enforce: false`: an event reaches an existing handler unjudged, and the handler's answer goes back untouched.
import { isRecord } from '../basics/values.ts';
import type { Plan } from '../contract/plan.ts';
import { asEvent } from '../http/event.ts';
import { notHttp } from '../http/sources/index.ts';
import { onlyAProblem, Problem } from '../problems/problem.ts';
import type { Call } from './call.ts';
import { notAPromise } from './hooks.ts';
import { identify } from './identify.ts';
import { watch } from './watch.ts';

export interface Passed {
  /** What the handler gets. */
  event: unknown;
  /** By `skip`, and not only by `enforce: false`. */
  isSkipped?: boolean;
}

export function mayPass({ skip, enforce }: Plan): boolean {
  return Boolean(skip) || !enforce;
}

/** `undefined` for an event that must be admitted as usual. An event that is not HTTP has no call. */
export async function pass(plan: Plan, call: Call | undefined, event: unknown): Promise<Passed | Problem | undefined> {
  try {
    if (isSkipped(plan, event)) return { event: call || plan.auth ? withoutValid(event) : event, isSkipped: true };
    if (plan.enforce) return undefined;
    if (!call) {
      if (plan.auth) throw notHttp();
      return { event };
    }

    if (plan.auth) call.user = await identify(plan, plan.auth, call);
    const valid = await watch(plan, call);
    return { event: valid ? withHiddenValid(event, valid) : withoutValid(event) };
  } catch (error) {
    return onlyAProblem(error);
  }
}

function isSkipped({ skip }: Plan, event: unknown): boolean {
  try {
    return skip ? notAPromise(skip(asEvent(event))) === true : false;
  } catch (cause) {
    throw new Problem(500, undefined, { cause: new Error('`skip` failed.', { cause }) });
  }
}

/** On a copy, so that the same event can be sent again. A handler that logs or forwards its event does not meet it. */
function withHiddenValid(event: unknown, valid: object): unknown {
  if (!isRecord(event)) return event;
  const hidden = { value: valid, enumerable: false, writable: true, configurable: true };
  return Object.create(Object.getPrototypeOf(event), {
    ...Object.getOwnPropertyDescriptors({ ...event }),
    valid: hidden,
  });
}

/** Whoever may invoke the function directly could otherwise write their own `event.valid`, with any `user`. */
function withoutValid(event: unknown): unknown {
  if (!isRecord(event) || !('valid' in event)) return event;
  const { valid, ...rest } = event;
  return rest;
}
