// API Gateway's payload format 2.0, which an HTTP API and a Function URL send.
import type { RawEvent } from '../event.ts';
import { isPlain, joined, listsOf, withoutHeaders } from '../header-lists.ts';
import { urlEncoded } from '../percent.ts';
import type { LambdaResponse } from '../response.ts';
import { queryInMaps, readPayload1 } from './payload-1.ts';
import type { EventReader } from './source.ts';

export function isPayload2(event: RawEvent): boolean {
  return Boolean(event.requestContext?.http);
}

export const readPayload2: EventReader = {
  method: (event) => event.requestContext?.http?.method,
  path: (event) => (typeof event.rawPath === 'string' ? event.rawPath : readPayload1.path(event)),
  // The map joins repeats with commas, so it serves only a fixture that has nothing else.
  query: (event) => (event.rawQueryString ? urlEncoded(event.rawQueryString) : queryInMaps(event)),
  body: readPayload1.body,
};

export function writePayload2(response: LambdaResponse): LambdaResponse {
  if (isPlain(response)) return response;
  const { 'Set-Cookie': cookies, ...others } = listsOf(response);
  return { ...withoutHeaders(response), headers: joined(others), ...(cookies && { cookies }) };
}
