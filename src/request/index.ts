// `lambda-gate/request`: the current invocation, for a rule or a service that is not handed it.
import { AsyncLocalStorage } from 'node:async_hooks';
import { sharedAcrossCopies } from '../basics/copies.ts';
import { mistake } from '../basics/mistake.ts';
import type { HttpEvent } from '../contract/input.ts';
import type { ChainMiddleware } from '../contract/middleware.ts';
import { type Glimpse, tracker } from '../middy/tracker.ts';

export interface CurrentRequest<TUser> {
  event: HttpEvent;
  requestId: string;
  /** The tag of the language that was picked. */
  locale: string;
  /** What `auth` has found; `undefined` before that, and in a public function. */
  user: TUser | undefined;
}

const storage = /* @__PURE__ */ sharedAcrossCopies('request', () => new AsyncLocalStorage<Glimpse>());

/**
 * Makes `currentRequest` work.
 *
 * @example
 * createApi({ use: [trackRequest()] })
 */
export function trackRequest(): ChainMiddleware {
  // A hook cannot wrap what comes after it, so it cannot use `storage.run`.
  return tracker((glimpse) => storage.enterWith(glimpse));
}

/** The invocation that this code runs for, also when several overlap. It throws outside of one. */
export function currentRequest<TUser = unknown>(): CurrentRequest<TUser> {
  const current = storage.getStore()?.();
  if (!current)
    throw mistake('currentRequest() was called outside a tracked invocation. Add `use: [trackRequest()]` to the api.');
  // The caller names the user's type, which no contract is here to tell.
  return current as CurrentRequest<TUser>;
}
