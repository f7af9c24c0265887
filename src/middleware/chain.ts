// What validation does differently inside a Middy chain that the user has built.
import httpJsonBodyParser from '@middy/http-json-body-parser';
import { andThen } from '../basics/eventually.ts';
import { forMiddlewares } from '../http/event.ts';
import { isLambdaResponse } from '../http/response.ts';
import { Exchange, type MiddyRequest } from './exchange.ts';
import type { Merged, Middleware, Settings } from './options.ts';
import { throwing, validating } from './validate-request.ts';

function adaptEvent(request: MiddyRequest): void {
  const { event, source } = Exchange.of(request);
  if (source) request.event = forMiddlewares(event, source);
}

export function requestHook(options: Merged): (request: MiddyRequest) => unknown {
  const parse = httpJsonBodyParser({ disableContentTypeCheck: true }).before as (request: object) => void;
  const validate = validating(options, {
    parseJson(text) {
      const event = { body: text as unknown };
      parse({ event });
      return event.body;
    },
    deliver({ request, event }, valid, input) {
      // A copy, so that the same event can be sent again.
      const copy = 'body' in valid ? { ...event, body: valid.body, valid } : { ...event, valid };
      request.event = Object.defineProperty(copy, 'rawBody', { get: () => input.rawBody, configurable: true });
    },
  });
  return throwing((request) => {
    adaptEvent(request);
    return validate(request);
  });
}

/** With `use`, a list for Middy's own `.use`: those middlewares outside ours, and the source's shape last. */
export function withUse(options: Merged, given: Settings, own: Middleware): Middleware | Middleware[] {
  if (!given.use) return own;

  async function enter(request: MiddyRequest): Promise<void> {
    // Being async, this also leaves the caller's async context, which `trackRequest` would otherwise change.
    adaptEvent(request);
    Exchange.of(request).writtenLast = true;
  }

  function leave(request: MiddyRequest): void {
    const exchange = Exchange.of(request);
    exchange.writtenLast = false;
    if (exchange.source && isLambdaResponse(request.response)) exchange.answer(request.response, options);
  }

  // Middy runs no other hook after an early answer, such as that to a preflight.
  const leaving = (hook: Middleware['before']) =>
    hook &&
    ((request: MiddyRequest) =>
      andThen(hook(request), (result) => {
        if (result === undefined && !('earlyResponse' in request)) return;
        request.response = result ?? request.earlyResponse;
        leave(request);
        request.earlyResponse = request.response;
      }));
  const outer = (options.use ?? []).map(({ before, after, onError }) => ({
    before: leaving(before),
    after: leaving(after),
    onError: leaving(onError),
  }));
  return [{ before: enter, after: leave, onError: leave }, ...(outer as Middleware[]), own];
}
