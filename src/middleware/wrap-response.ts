// The second middleware: the handler's result → `response` schema → envelope.
import { envelopeWriter, toJson } from '../http/envelope.ts';
import { Reply } from '../http/reply.ts';
import {
  asText,
  hasNoBody,
  headerName,
  isLambdaResponse,
  type Response,
  rawResponse,
  withBody,
} from '../http/response.ts';
import { brokenResult, invalidResponse } from '../problems/builtin.ts';
import { attempt, log, notAsync } from '../problems/log.ts';
import { adopt, andThen, type Eventually } from '../validation/eventually.ts';
import { type Node, plainNodeOf } from '../validation/nodes.ts';
import { run, runOptions } from '../validation/run.ts';
import { Exchange, localeFinder, type MiddyRequest } from './exchange.ts';
import type { Merged } from './options.ts';

/** Under `api`, a result is always data. An existing handler's may be a Lambda response. */
export function wrapping(options: Merged, results: 'data' | 'responses'): (request: MiddyRequest) => Eventually<void> {
  const { envelope, logger, status: usualStatus = 200, limits } = options;
  const [plain, parsed] = (['value', 'json'] as const).map(
    (from) => options.response && plainNodeOf(options.response, '`response`', { from }),
  );
  const settings = runOptions(false, limits?.errors, limits?.concurrency);
  const writeEnvelope = envelopeWriter(envelope);
  const extraOf = extraFinder(options);

  function sendData(
    exchange: Exchange,
    head: Response,
    data: unknown,
    words?: Reply['options'],
    schema = plain,
  ): Eventually<Response> {
    const { statusCode } = head;
    if (hasNoBody(statusCode) || (statusCode >= 300 && (data === undefined || data === null))) return withoutBody(head);
    const write = (value: unknown): Response => {
      try {
        const wrapped = envelope.enabled && statusCode < 300;
        const json = wrapped
          ? writeEnvelope({ code: words?.code, message: words?.message, data: value }, extraOf(exchange, statusCode))
          : toJson(value);
        return withBody(head, json, 'application/json');
      } catch (error) {
        throw invalidResponse(error);
      }
    };
    return schema && statusCode < 300 ? andThen(conform(exchange, schema, data), write) : write(data);
  }

  function conform(exchange: Exchange, node: Node, value: unknown): Eventually<unknown> {
    return andThen(run([{ name: 'value', node, value }], settings, exchange), ({ outputs, failures }) => {
      if (failures) throw brokenResult(failures);
      return outputs.value;
    });
  }

  function sendReply(exchange: Exchange, { data, raw, options: words }: Reply): Eventually<Response> {
    const head: Response = { statusCode: words.status ?? usualStatus, headers: words.headers };
    if (words.cookies) head.cookies = [...words.cookies];
    return raw && !hasNoBody(head.statusCode)
      ? rawResponse(head, data as string | Uint8Array)
      : sendData(exchange, head, data, words);
  }

  function sendResponse(exchange: Exchange, response: Response): Eventually<Response> {
    const { body } = response;
    if (body !== undefined && body !== null && typeof body !== 'string' && !(body instanceof Uint8Array)) {
      return sendData(exchange, forNewBody(response), body);
    }
    const json = envelope.enabled && envelope.rewrap ? jsonIn(response) : undefined;
    return json ? sendData(exchange, forNewBody(response), json.value, undefined, parsed) : asText(copyOf(response));
  }

  function send(exchange: Exchange, result: unknown): Eventually<Response> {
    exchange.running = 'library';
    if (result instanceof Reply) return sendReply(exchange, result);
    if (results === 'responses' && isLambdaResponse(result)) return sendResponse(exchange, result);
    return sendData(exchange, { statusCode: usualStatus }, result);
  }

  return function wrapResponse(request) {
    const exchange = Exchange.of(request);
    if (!exchange.source) return;
    const answer = (response: Response): void => {
      exchange.running = 'user';
      exchange.answer(response, logger);
    };
    // Middy does not await a thenable that is not a promise.
    const response = andThen(adopt(request.response), (result) => send(exchange, result));
    return response instanceof Promise ? exchange.inTime(response).then(answer) : answer(response);
  };
}

/** Makes the function that gives an envelope's further members. If `extra` fails, the answer goes without them. */
export function extraFinder({
  envelope: { extra },
  locales,
  logger,
}: Merged): (exchange: Exchange, status: number) => Record<string, unknown> | undefined {
  if (!extra) return () => undefined;
  const findLocale = localeFinder(locales);
  return (exchange, status) => {
    const requestId = exchange.requestId as string;
    return attempt(
      () => JSON.parse(toJson(notAsync(extra({ requestId, status, locale: findLocale(exchange).tag })))),
      (err) => log(logger, 'warn', { message: 'envelope.extra failed.', err, requestId }),
    );
  };
}

function withoutBody(head: Response): Response {
  return { ...head, headers: { ...head.headers }, body: '' };
}

/** Outer middlewares write into a response and its headers, and the handler may return the same ones again. */
function copyOf(response: Response): Response {
  const copy = { ...response };
  if (response.headers) copy.headers = { ...response.headers };
  if (response.multiValueHeaders) copy.multiValueHeaders = structuredClone(response.multiValueHeaders);
  if (response.cookies) copy.cookies = [...response.cookies];
  return copy;
}

/** Drops what described the old body. */
function forNewBody(response: Response): Response {
  const copy = copyOf(response);
  if (copy.isBase64Encoded) copy.isBase64Encoded = false;
  for (const headers of [copy.headers, copy.multiValueHeaders]) {
    const name = headerName(headers, 'content-length');
    if (headers && name) delete headers[name];
  }
  return copy;
}

/** The data in a 2xx response whose text is JSON, and is not declared to be anything else. */
function jsonIn({
  statusCode,
  headers,
  multiValueHeaders,
  body,
  isBase64Encoded,
}: Response): { value: unknown } | undefined {
  const all = { ...multiValueHeaders, ...headers };
  const type = all[headerName(all, 'content-type') ?? ''] ?? 'json';
  if (statusCode >= 300 || isBase64Encoded || typeof body !== 'string' || !/json\s*(;|$)/i.test(String(type)))
    return undefined;
  try {
    return { value: JSON.parse(body) };
  } catch {
    return undefined;
  }
}
