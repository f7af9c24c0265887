// The third middleware: anything thrown → a problem → the team's format.
import httpErrorHandler from '@middy/http-error-handler';
import { envelopeWriter, toJson } from '../http/envelope.ts';
import { methodOf, pathOf, type Source } from '../http/event.ts';
import { Reply } from '../http/reply.ts';
import { copyHeaders, headerName, type Response, withBody } from '../http/response.ts';
import { invalidResponse } from '../problems/builtin.ts';
import { detailsOf, exposed, isMiddyTimeout, type ProblemDetails } from '../problems/details.ts';
import { atOnce, attempt, ignore, log } from '../problems/log.ts';
import { Problem } from '../problems/problem.ts';
import { Exchange, localePicker, type MiddyRequest } from './exchange.ts';
import { extraOf, tryHook } from './hooks.ts';
import type { Merged } from './options.ts';

export function answering(options: Merged): (request: MiddyRequest) => void {
  const { errorFormat = 'problem', handleErrors = true, mapError, onProblem, auth } = options;
  const challenge = (auth ? auth.scheme : undefined) ?? 'Bearer';
  const pickLocale = localePicker(options);
  const writeEnvelope = envelopeWriter(options.envelope);
  // It is handed only what may be said. Its own log would print the whole error.
  const writeError = httpErrorHandler({ logger: false }).onError as (request: object) => void;

  function problemFor(exchange: Exchange, error: unknown): Problem {
    const find = (): Problem | undefined => {
      if (error instanceof Problem) return error;
      const mapped = tryHook('mapError', options, exchange, () => mapError?.(error));
      if (mapped instanceof Problem) return mapped;
      return isMiddyTimeout(error) ? new Problem(504) : exposed(error);
    };
    // Even looking at a thrown object can throw.
    return attempt(find, ignore) ?? new Problem(500);
  }

  function headersFor(exchange: Exchange, problem: Problem): Record<string, string> {
    const headers = copyHeaders(problem.headers ?? {}) as Record<string, string>;
    if (problem.status === 401 && !headerName(headers, 'www-authenticate')) headers['WWW-Authenticate'] = challenge;
    exchange.locale['~mark']?.(headers);
    return headers;
  }

  /** The answer in the team's own format. */
  function format(exchange: Exchange, details: ProblemDetails, head: Response): Response {
    if (typeof errorFormat === 'function') {
      const result = atOnce(errorFormat(structuredClone(details)));
      return result instanceof Reply ? result.bare(head) : withBody(head, toJson(result));
    }
    const content = { code: details.code, message: details.title, data: details.errors ?? details.detail };
    return withBody(head, writeEnvelope(content, extraOf(options, exchange, details.status)));
  }

  function answer(exchange: Exchange, problem: Problem, error: unknown): void {
    pickLocale(exchange);
    const { event, source, requestId, locale } = exchange;
    const occurrence = { instance: pathOf(event, source as Source), requestId, locale };
    const [details, json] = detailsOf(problem, options, occurrence);
    const { status: statusCode, title, code } = details;
    // The path is left out, since its parameters are received values.
    if (statusCode >= 500)
      log(options, 'error', {
        message: title,
        err: error,
        status: statusCode,
        code,
        requestId,
        method: methodOf(event),
        route: options.route,
      });

    const headers = headersFor(exchange, problem);
    let response =
      errorFormat !== 'problem' &&
      tryHook('errorFormat', options, exchange, () => format(exchange, details, { statusCode, headers }));
    if (!response) {
      delete headers[headerName(headers, 'content-type') ?? ''];
      headers['Content-Type'] = 'application/problem+json';
      const written = { error: { statusCode, message: json, headers, expose: true }, response: undefined };
      writeError(written);
      response = written.response as unknown as Response;
    }
    exchange.answer(response, options);
    tryHook('onProblem', options, exchange, () => onProblem?.(details, error));
  }

  return function problemDetails(request) {
    const exchange = Exchange.of(request);
    const { error } = request;
    // An answer would tell SQS that its messages were handled, and so would that of an outer error handler.
    if (!exchange.source) throw error;
    if (request.response !== undefined) return;
    const isOurs = handleErrors || (exchange.inGate && error instanceof Problem);
    if (!isOurs) return;

    try {
      answer(exchange, problemFor(exchange, error), error);
    } catch (cause) {
      // The problem's extensions are not JSON.
      const problem = invalidResponse(cause);
      answer(exchange, problem, problem);
    }
  };
}
