// The second middleware: the handler's result → `response` schema → envelope.

import { adopt, andThen, type Eventually } from '../basics/eventually.ts';
import { type Content, envelopeWriter, toJson } from '../http/envelope.ts';
import { headerOf, type RawEvent } from '../http/event.ts';
import { Reply } from '../http/reply.ts';
import {
  asText,
  copyHeaders,
  hasNoBody,
  headerName,
  isLambdaResponse,
  type Response,
  withBody,
} from '../http/response.ts';
import { invalidResponse } from '../problems/builtin.ts';
import { conform } from '../problems/conform.ts';
import { attempt, ignore } from '../problems/log.ts';
import { nodeOf, plainNodeOf } from '../validation/nodes.ts';
import { runOptions } from '../validation/run.ts';
import { Exchange, type MiddyRequest } from './exchange.ts';
import { extraOf } from './hooks.ts';
import type { Merged } from './options.ts';

/** Under `api`, a result is always data. An existing handler's may be a Lambda response. */
export function wrapping(options: Merged, results: 'data' | 'responses'): (request: MiddyRequest) => Eventually<void> {
  const { envelope, status: usualStatus = 200, limits } = options;
  const plain = options.response && plainNodeOf(options.response, '`response`');
  const settings = runOptions(false, limits?.errors, limits?.concurrency);
  const writeEnvelope = envelopeWriter(envelope);
  // While only invalid requests may get a new answer, a status as text or a stray key must not make a 403 into data.
  const isResponse = (result: unknown): result is Response =>
    isLambdaResponse(result) || (!envelope.enabled && options.handleErrors === false && 'statusCode' in Object(result));

  function sendData(
    exchange: Exchange,
    head: Response,
    data: unknown,
    words?: Omit<Content, 'data'>,
    schema = plain,
  ): Eventually<Response> {
    const { statusCode } = head;
    if (hasNoBody(statusCode) || (statusCode >= 300 && (data === undefined || data === null))) return withoutBody(head);
    const write = (value: unknown): Response => {
      try {
        const wrapped = envelope.enabled && statusCode < 300;
        const json = wrapped
          ? writeEnvelope({ ...words, data: value }, extraOf(options, exchange, statusCode))
          : toJson(value);
        return withBody(head, json);
      } catch (error) {
        throw invalidResponse(error);
      }
    };
    return schema && statusCode < 300 ? andThen(conform(schema, data, settings, exchange), write) : write(data);
  }

  function sendReply(exchange: Exchange, reply: Reply): Eventually<Response> {
    const head = reply.head({ statusCode: usualStatus });
    return reply.raw && !hasNoBody(head.statusCode)
      ? reply.bare(head)
      : sendData(exchange, head, reply.data, reply.options);
  }

  function sendResponse(exchange: Exchange, response: Response): Eventually<Response> {
    const { body } = response;
    if (body !== undefined && body !== null && typeof body !== 'string' && !(body instanceof Uint8Array)) {
      return sendData(exchange, forNewBody(response), body);
    }
    const rewraps = envelope.enabled && envelope.rewrap && body && mayBeJson(response);
    const data = rewraps && attempt(() => [JSON.parse(body as string)], ignore);
    if (!data) return asText(copyOf(response));
    const schema = plain && nodeOf(plain.schema, { from: 'json' });
    // With no schema the text itself is wrapped, since parsing rounds a long integer.
    return sendData(exchange, forNewBody(response), data[0], schema ? {} : { json: body as string }, schema);
  }

  function send(exchange: Exchange, result: unknown): Eventually<Response> {
    exchange.inGate = true;
    if (result instanceof Reply) return sendReply(exchange, result);
    if (results === 'responses' && isResponse(result)) return sendResponse(exchange, result);
    return sendData(exchange, { statusCode: usualStatus }, result);
  }

  return function wrapResponse(request) {
    const exchange = Exchange.of(request);
    if (!exchange.source) return;
    const answer = (response: Response): void => {
      exchange.inGate = false;
      exchange.answer(response, options);
    };
    // Middy does not await a thenable that is not a promise.
    const response = andThen(adopt(request.response), (result) => send(exchange, result));
    return response instanceof Promise ? exchange.inTime(response).then(answer) : answer(response);
  };
}

function withoutBody(head: Response): Response {
  return { ...head, headers: { ...head.headers }, body: '' };
}

/** Outer middlewares write into a response and its headers, and the handler may return the same ones again. */
function copyOf(response: Response): Response {
  const copy = { ...response };
  if (response.headers) copy.headers = copyHeaders(response.headers);
  if (response.multiValueHeaders) copy.multiValueHeaders = copyHeaders(response.multiValueHeaders);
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

/** Whether a response is a 2xx, with text that is not declared to be anything but JSON. */
function mayBeJson(response: Response): boolean {
  return (
    response.statusCode < 300 &&
    !response.isBase64Encoded &&
    /json\s*(;|$)/i.test(headerOf(response as RawEvent, 'content-type') ?? 'json')
  );
}
