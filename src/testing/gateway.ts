// What a source decides by itself, for `invoke` and the local server alike.

import { mistake } from '../basics/mistake.ts';
import { membersOf } from '../basics/values.ts';
import { isLambdaResponse, type LambdaResponse } from '../http/response.ts';
import { ALB_MAX_BYTES, LAMBDA_MAX_BYTES } from '../http/sources/source.ts';
import { isStream } from '../http/streams.ts';
import type { SourceName } from './request.ts';

/** The largest body of a request, and the largest response as JSON. */
export function maxBytesOf(source: SourceName): number {
  return source.startsWith('alb') ? ALB_MAX_BYTES : LAMBDA_MAX_BYTES;
}

/** In the form that API Gateway gives its own answers. */
export function gatewayAnswer(statusCode: number, message: string): LambdaResponse {
  return { statusCode, headers: { 'Content-Type': 'application/json' }, body: JSON.stringify({ message }) };
}

export function requestTooLong(): LambdaResponse {
  return gatewayAnswer(413, 'Request Too Long');
}

/** The response that the source makes of a function's result. It throws where the source would answer 502. */
export function responseOf(result: unknown, source: SourceName): LambdaResponse {
  if (isLambdaResponse(result) && isStream(result.body)) return result;
  // Lambda hands on the result's JSON, not the result.
  const json = JSON.stringify(result) ?? 'null';
  if (Buffer.byteLength(json) > maxBytesOf(source)) throw badGateway('a response that is too large for its source');
  const response = source === 'http' || source === 'url' ? inPayload2(json) : JSON.parse(json);
  if (!isLambdaResponse(response)) throw badGateway('no HTTP response');
  if (typeof (response.body ?? '') !== 'string') throw badGateway('a response whose body is not text');
  return response;
}

/** Payload 2.0 makes a 200 of a result with no `statusCode`, and ignores the members that it does not know. */
function inPayload2(json: string): unknown {
  const result: unknown = JSON.parse(json);
  const { statusCode, headers, cookies, body, isBase64Encoded } = membersOf(result);
  if (statusCode !== undefined) return { statusCode, headers, cookies, body, isBase64Encoded };
  const text = typeof result === 'string' ? result : json;
  return { statusCode: 200, headers: { 'Content-Type': 'application/json' }, body: text };
}

function badGateway(what: string): Error {
  return mistake(`the handler returned ${what}, so a client would get a 502.`);
}
