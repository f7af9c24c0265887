// The middleware behind `trackRequest`.
import type { Middleware } from '../contract/settings.ts';
import { en } from '../messages/en.ts';
import { type MiddyRequest, visitOf } from './request.ts';

/** An invocation as it is now, or `undefined` if it is over. */
export type Glimpse = () => { event: unknown; requestId: string; locale: string; user: unknown } | undefined;

export function tracker(onStart: (glimpse: Glimpse) => void): Middleware {
  const ended = new WeakSet<MiddyRequest>();

  function before(request: MiddyRequest): void {
    onStart(() => {
      if (ended.has(request)) return undefined;
      const { event = request.event, locale = en, user } = visitOf(request).call ?? {};
      return { event, requestId: request.context.awsRequestId, locale: locale.tag, user };
    });
  }

  /** At the head of a plain chain, `onStart` runs in the async context of the caller, which must not keep the request. */
  function end(request: MiddyRequest): void {
    if (!visitOf(request).isDetached) ended.add(request);
  }

  return { before, after: end, onError: end };
}
