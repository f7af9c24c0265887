// A response as plain JSON, which can be stored and sent again through any source.
import { aStatus, aString } from '../basics/options.ts';
import { isPlainObject } from '../basics/values.ts';
import { joined, listsOf } from './header-lists.ts';
import { hasNoBody, type LambdaResponse } from './response.ts';

/** What `next()` gives to `around`, and what `around` returns. */
export interface FinishedResponse {
  status: number;
  headers: Record<string, string>;
  /** Each a whole `Set-Cookie` value. */
  cookies: string[];
  body: string;
  /** Whether `body` is bytes in base64. */
  base64: boolean;
}

/** The response's body is text already. */
export function toFinished(response: LambdaResponse): FinishedResponse {
  const { 'Set-Cookie': cookies = [], ...headers } = listsOf(response);
  const { statusCode, body, isBase64Encoded } = response;
  return {
    status: Number(statusCode),
    headers: joined(headers),
    cookies,
    body: String(body ?? ''),
    base64: isBase64Encoded === true,
  };
}

/** It shares nothing with the given one, which may be in a cache while middlewares write into the response. */
export function fromFinished({ status, headers, cookies, body, base64 }: FinishedResponse): LambdaResponse {
  const response: LambdaResponse = { statusCode: status, headers: { ...headers }, body: hasNoBody(status) ? '' : body };
  if (cookies.length > 0) response.cookies = [...cookies];
  if (base64) response.isBase64Encoded = true;
  return response;
}

export function isFinished(value: unknown): value is FinishedResponse {
  if (!isPlainObject(value)) return false;
  const { status, headers, cookies, body, base64 } = value;
  return (
    aStatus(200, 599).accepts(status) &&
    isPlainObject(headers) &&
    !Object.values(headers).some(isPlainObject) &&
    Array.isArray(cookies) &&
    cookies.every(aString.accepts) &&
    typeof body === 'string' &&
    typeof base64 === 'boolean'
  );
}
