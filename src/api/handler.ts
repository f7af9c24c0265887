// Builds the Middy handler around a function: the user's middlewares outside, ours inside, the source's shape last.
import middy, { type MiddyfiedHandler } from '@middy/core';
import type { Context } from 'aws-lambda';
import { adopt } from '../basics/eventually.ts';
import { mistake } from '../basics/mistake.ts';
import { asEvent, forMiddlewares, type Source } from '../http/event.ts';
import { isLambdaResponse, type Response } from '../http/response.ts';
import { isTooLarge } from '../http/write.ts';
import { Exchange, type MiddyRequest } from '../middleware/exchange.ts';
import type { Merged } from '../middleware/options.ts';
import { answering } from '../middleware/problem-details.ts';
import { throwing, validating, type Way } from '../middleware/validate-request.ts';
import { wrapping } from '../middleware/wrap-response.ts';
import { invalidResponse } from '../problems/builtin.ts';

/** What Lambda gets back. Which of the optional members it has depends on the source. */
export interface HttpResponse {
  statusCode: number;
  headers?: Record<string, string>;
  multiValueHeaders?: Record<string, string[]>;
  cookies?: string[];
  body: string;
  isBase64Encoded?: boolean;
  statusDescription?: string;
}

// biome-ignore lint/suspicious/noExplicitAny: a middleware may be typed for any source's event
type Chain = MiddyfiedHandler<any, HttpResponse, unknown>;

/** A Lambda handler, and a Middy handler: middlewares that are added to it run outside validation. */
export interface Handler {
  (event: unknown, context?: Partial<Context>): Promise<HttpResponse>;
  use(middlewares: NonNullable<Merged['use']>[number] | Merged['use']): Handler;
  before(hook: Parameters<Chain['before']>[0]): Handler;
  after(hook: Parameters<Chain['after']>[0]): Handler;
  onError(hook: Parameters<Chain['onError']>[0]): Handler;
}

type Hook = (request: MiddyRequest) => unknown;

/** What Middy hands to an execution mode, whose signature its declarations leave out. */
interface MiddyCore {
  middyRequest(event: unknown, context: unknown): MiddyRequest;
  runRequest(
    request: MiddyRequest,
    before: Hook[],
    handler: () => unknown,
    after: Hook[],
    onError: Hook[],
    plugin: unknown,
  ): Promise<unknown>;
}

interface Middy {
  core: MiddyCore;
  before: Hook[];
  after: Hook[];
  onError: Hook[];
  plugin: unknown;
}

const contracts = new WeakMap<object, Merged>();

/** The contract that a handler was made from, with its api's settings. */
export function contractOf(handler: unknown, user: string): Merged {
  const contract = contracts.get(handler as object);
  if (!contract) throw mistake(`${user} takes only handlers that api or api.wrap has made.`);
  return contract;
}

export function buildHandler(options: Merged, way: Way, call: (exchange: Exchange) => unknown): Handler {
  const validate = validating(options, way);
  const validateRequest = throwing(validate);
  const wrapResponse = wrapping(options, way.raw ? 'responses' : 'data');
  const problemDetails = answering(options);

  function callInTime(exchange: Exchange): unknown {
    const result = adopt(call(exchange));
    return result instanceof Promise && options.handleErrors !== false ? exchange.inTime(result) : result;
  }

  /** With no middleware of the user's, Middy's loop would only add its own cost, most of it an `AbortController`. */
  async function runAlone(request: MiddyRequest): Promise<Response> {
    const exchange = new Exchange(request);
    exchange.writtenLast = true;
    try {
      const verdict = validate(request);
      const problem = verdict instanceof Promise ? await verdict : verdict;
      if (problem) return fail(exchange, problem);
      const result = callInTime(exchange);
      request.response = result instanceof Promise ? await result : result;
      const wrapped = wrapResponse(request);
      if (wrapped) await wrapped;
      checkSize(request);
      return exchange.write(request.response as Response, options);
    } catch (error) {
      return fail(exchange, error);
    }
  }

  function fail(exchange: Exchange, error: unknown): Response {
    const { request } = exchange;
    request.response = undefined;
    request.error = error;
    problemDetails(request);
    if (!request.response) throw error;
    return exchange.write(request.response as Response, options);
  }

  async function runAmong(request: MiddyRequest, { core, before, after, onError, plugin }: Middy): Promise<unknown> {
    const exchange = new Exchange(request);
    const { source } = exchange;
    exchange.writtenLast = true;
    if (source) request.event = forMiddlewares(exchange.event, source);
    // Leaves the caller's async context, which a hook such as `trackRequest` would otherwise change.
    await undefined;
    const response = await core.runRequest(
      request,
      [...before, validateRequest],
      () => callInTime(exchange),
      [wrapResponse, ...after, checkSize],
      [problemDetails, ...onError],
      plugin,
    );
    return source && isLambdaResponse(response) ? exchange.write(response, options) : response;
  }

  // Middy keeps the lists of the user's hooks, and adds to them. Ours go inside those on each call.
  const executionMode = (
    core: MiddyCore,
    before: Hook[],
    _: unknown,
    after: Hook[],
    onError: Hook[],
    plugin: unknown,
  ) =>
    function handler(event: unknown, context: unknown): Promise<unknown> {
      const request = core.middyRequest(asEvent(event), context ?? undefined);
      if (before.length + after.length + onError.length === 0) return runAlone(request);
      return runAmong(request, { core, before, after, onError, plugin });
    };

  const handler = middy({ timeoutEarlyInMillis: 0, executionMode: executionMode as never });
  for (const middleware of options.use ?? []) handler.use(middleware);
  contracts.set(handler, options);
  return handler as unknown as Handler;
}

/** Runs after the user's middlewares, since one of them may compress the body or move it elsewhere. */
function checkSize(request: MiddyRequest): void {
  const exchange = Exchange.of(request);
  if (!request.response || !isTooLarge(exchange.source as Source, request.response as Response)) return;
  exchange.inGate = true;
  throw invalidResponse(new Error('The response is larger than its source accepts: 6 MB, or 1 MB behind an ALB.'));
}
