// What the three middlewares know about one invocation.
import type { Request } from '@middy/core';
import type { Context } from 'aws-lambda';
import { mistake } from '../basics/mistake.ts';
import { asEvent, headerOf, methodOf, type RawEvent, type Source, sourceOf } from '../http/event.ts';
import type { Response } from '../http/response.ts';
import { withLiveHeaders, writeFor } from '../http/write.ts';
import { en, type Locale } from '../messages/en.ts';
import { log } from '../problems/log.ts';
import { Problem } from '../problems/problem.ts';
import type { RequestInput } from './input.ts';
import type { Merged } from './options.ts';

/** A symbol, so that a middleware that logs or copies `request.internal` does not meet it. */
const OWN = Symbol('lambda-gate');

export type MiddyRequest = Request<unknown, unknown, unknown, Context, { [OWN]?: Exchange }>;

/** How long before Lambda ends the function the 504 is sent. */
const MARGIN_MS = 25;

export class Exchange {
  readonly request: MiddyRequest;
  /** `undefined` if the event is not an HTTP request. */
  readonly source: Source | undefined;
  /** Under `api`, and with `use`, the response gets its source's shape only after the user's middlewares. */
  writtenLast = false;
  /** The library's code runs now, not the user's. With `handleErrors: false`, only what it raises gets an answer. */
  inGate = false;
  /** The time is up, and the client has its 504. */
  expired = false;
  locale: Locale = en;
  user: unknown;
  /** What the handler of `api` is called with. */
  input: RequestInput | undefined;
  #abort: AbortController | undefined;

  constructor(request: MiddyRequest) {
    this.request = request;
    this.source = sourceOf(this.event);
    request.internal[OWN] = this;
  }

  static of(request: MiddyRequest): Exchange {
    return request.internal[OWN] ?? new Exchange(request);
  }

  get event(): RawEvent {
    return asEvent(this.request.event);
  }

  get requestId(): string | undefined {
    return this.request.context.awsRequestId;
  }

  get signal(): AbortSignal {
    this.#abort ??= new AbortController();
    if (this.expired) this.#abort.abort();
    return this.#abort.signal;
  }

  /** The work's result, or a 504 if the function's time runs out first. */
  inTime<T>(work: Promise<T>): Promise<T> {
    const { context } = this.request;
    if (typeof context.getRemainingTimeInMillis !== 'function') return work;
    return new Promise((resolve, reject) => {
      let timer: NodeJS.Timeout | undefined;
      let settled = false;
      const settle =
        <TValue>(finish: (value: TValue) => void) =>
        (value: TValue) => {
          settled = true;
          if (timer) clearTimeout(timer);
          finish(value);
        };
      const expire = (): void => {
        this.expired = true;
        reject(new Problem(504));
        this.#abort?.abort();
      };
      work.then(settle(resolve), settle(reject));
      // Work that has finished already needs no timer, which costs more than a small request's validation.
      void Promise.resolve().then(() => {
        if (!settled)
          timer = setTimeout(
            expire,
            Math.min(Math.max(context.getRemainingTimeInMillis() - MARGIN_MS, 0), 2 ** 31 - 1),
          );
      });
    });
  }

  /** Sets the response that the outer middlewares see. */
  answer(response: Response, options: Merged): void {
    if (this.writtenLast) this.request.response = response;
    else {
      const written = this.write(response, options);
      this.request.response = this.source === 'alb-multi' ? withLiveHeaders(written) : written;
    }
  }

  write(response: Response, options: Merged): Response {
    const sent = methodOf(this.event) === 'HEAD' ? { ...response, body: '' } : response;
    return writeFor(this.source as Source, sent, () => {
      const message = 'Only the first cookie was sent. To send more from an ALB, turn on its multi-value headers.';
      log(options, 'warn', { message, requestId: this.requestId });
    });
  }
}

export function notHttp(): Error {
  return mistake(
    'this event is not an HTTP request from a REST API, an HTTP API, a Function URL, an ALB or VPC Lattice, nor a fixture with only ' +
      'body, headers, pathParameters or queryStringParameters. For other events, use lambda-gate/events.',
  );
}

/** Makes the function that sets an invocation's language. The first middleware with `locales` decides. */
export function localePicker({ locales }: Merged): (exchange: Exchange) => void {
  const negotiate = locales?.[0]?.['~picker']?.(locales);
  return (exchange) => {
    if (negotiate && exchange.locale === en) exchange.locale = negotiate(headerOf(exchange.event, 'accept-language'));
  };
}
