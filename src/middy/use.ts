// A user's middleware runs outside the contract. It still keeps to the deadline, and cannot open a door that `auth` shuts.

import { isSkipped } from '../adopt/bypass.ts';
import { andThen, isThenable, type MaybePromise } from '../basics/promises.ts';
import { membersOf } from '../basics/values.ts';
import type { HttpPlan } from '../contract/http-plan.ts';
import type { Middleware } from '../contract/middleware.ts';
import { GRACE_MS } from '../handler/deadline.ts';
import { fail } from '../handler/fail.ts';
import { identify } from '../handler/identify.ts';
import { unlessAnswer } from '../handler/returned.ts';
import { statusIn } from '../http/response.ts';
import { bypassFor, chainFor, type Hook, type MiddyRequest } from './chain.ts';

type Phase = 'before' | 'after' | 'onError';

/** Middy runs no other hook after an early answer, such as that to a preflight, so `leave` runs at once. */
export function guarded(plan: HttpPlan, middleware: Middleware, leave?: Hook): Middleware {
  function guard(phase: Phase, hook: Hook): Hook {
    return (request) => {
      const chain = chainFor(request, plan);
      // Where several of our middlewares have inherited it from one api, the outermost runs it.
      const owner = chain.plans.length > 1 && chain.plans.find(({ use }) => use.includes(middleware));
      if ((owner && owner !== plan) || chain.overruled === middleware) return undefined;

      const running = hook(request);
      if (!isThenable(running)) return conclude(request, phase, running);
      const deadline = plan.handleErrors && plan.enforce && !bypassFor(chain, plan) && chain.call?.deadline;
      const inTime = deadline ? deadline.race(running, phase === 'before' ? 0 : GRACE_MS) : running;
      return Promise.resolve(inTime).then(
        (returned) => conclude(request, phase, returned),
        (error: unknown) => {
          // The failure has its answer already, so an `onError` hook that hangs is only left behind.
          if (phase === 'onError' && deadline && deadline.expired && request.response !== undefined) return undefined;
          throw error;
        },
      );
    };
  }

  function conclude(request: MiddyRequest, phase: Phase, returned: unknown): MaybePromise<unknown> {
    const isEarly = returned !== undefined || 'earlyResponse' in request;
    if (!isEarly && phase !== 'onError') return undefined;
    if (isEarly) request.response = unlessAnswer('use', returned === undefined ? request.earlyResponse : returned);
    return andThen(phase === 'after' ? undefined : withholdFromStrangers(request, phase), () => {
      if (!isEarly) return undefined;
      leave?.(request);
      request.earlyResponse = request.response;
      return request.response;
    });
  }

  /** A cache or an idempotency store would otherwise replay one caller's success to anyone. */
  function withholdFromStrangers(request: MiddyRequest, phase: Phase): MaybePromise<void> {
    const chain = chainFor(request, plan);
    const { call } = chain;
    const { auth } = plan;
    if (!auth || !call || request.response === undefined) return;
    const response = membersOf(request.response);
    const status = statusIn(response);
    // After a 401, a hook may well send the browser to a login page.
    const isNoSuccess = (status ?? 200) >= (phase === 'onError' ? 300 : 400);
    const isOurProblem = call.failure && response.body === call.failure.body;
    const isPreflight = call.method === 'OPTIONS' && status !== undefined && !response.body;
    if (isNoSuccess || isOurProblem || isPreflight || isSkipped(plan, request.event)) return;
    return Promise.resolve(call.deadline.race(identify(call, auth))).catch((error: unknown) => {
      delete request.earlyResponse;
      chain.overruled = middleware;
      if (phase === 'before') throw error;
      request.response = fail(call, error);
    });
  }

  const { before, after, onError } = middleware;
  return {
    ...(before && { before: guard('before', before) }),
    ...(after && { after: guard('after', after) }),
    ...(onError && { onError: guard('onError', onError) }),
  };
}
