// `lambda-gate/request`: the current invocation, for a rule or a service that is not handed it.
import { AsyncLocalStorage } from 'node:async_hooks';
import type { MiddlewareObj } from '@middy/core';
import { mistake } from '../basics/mistake.ts';
import { en } from '../messages/en.ts';
import { Exchange, type MiddyRequest } from '../middleware/exchange.ts';
import type { HttpEvent } from '../middleware/input.ts';
import type { Middleware } from '../middleware/options.ts';

export interface CurrentRequest<TUser> {
  event: HttpEvent;
  requestId: string;
  /** The tag of the language that was picked. */
  locale: string;
  /** What `auth` has found; `undefined` before that, and in a public function. */
  user: TUser | undefined;
}

const storage = /* @__PURE__ */ new AsyncLocalStorage<Exchange>();
const ended = /* @__PURE__ */ new WeakSet<Exchange>();

/**
 * Makes `currentRequest` work.
 *
 * @example
 * createApi({ use: [trackRequest()] })
 */
export function trackRequest(): MiddlewareObj {
  // At the head of a plain chain, `enterWith` also changes the caller's context, which must not keep the request.
  const leave = (request: MiddyRequest): void => {
    const exchange = Exchange.of(request);
    if (!exchange.writtenLast) ended.add(exchange);
  };
  const middleware: Middleware = {
    // A hook cannot wrap what comes after it, so it cannot use `storage.run`.
    before: (request: MiddyRequest) => storage.enterWith(Exchange.of(request)),
    after: leave,
    onError: leave,
  };
  return middleware;
}

/** The invocation that this code runs for, also when several overlap. It throws outside of one. */
export function currentRequest<TUser = unknown>(): CurrentRequest<TUser> {
  const exchange = storage.getStore();
  if (!exchange || ended.has(exchange))
    throw mistake('currentRequest() was called outside a tracked invocation. Add `use: [trackRequest()]` to the api.');
  const { event, requestId, locale = en, user } = exchange;
  return { event, requestId, locale: locale.tag, user } as CurrentRequest<TUser>;
}
