// Middy's middleware, described by its shape. Middy's own declarations need `skipLibCheck`, cannot be reached from
// CommonJS, and belong to one version, while these fit Middy 4 to 7.
import type { Context } from 'aws-lambda';

// biome-ignore lint/suspicious/noExplicitAny: as in Middy, so that a middleware that was typed for any event fits
type Anything = any;

/** What Middy hands to each hook. */
export interface MiddlewareRequest<TEvent = Anything, TResult = Anything, TError = Anything, TContext = Anything> {
  event: TEvent;
  context: TContext;
  response: TResult | null | undefined;
  earlyResponse?: TResult | null | undefined;
  error: TError | null | undefined;
  internal: Anything;
}

/** A Middy middleware. */
export interface Middleware<TEvent = Anything, TError = Anything, TContext = Anything> {
  before?: (request: MiddlewareRequest<TEvent, Anything, TError, TContext>) => Anything;
  after?: (request: MiddlewareRequest<TEvent, Anything, TError, TContext>) => Anything;
  onError?: (request: MiddlewareRequest<TEvent, Anything, TError, TContext>) => Anything;
  name?: string;
}

/** One of this library's middlewares. Middy gives `TEvent` to the handler. */
export type ChainMiddleware<TEvent = unknown> = Middleware<TEvent, Error, Context>;
