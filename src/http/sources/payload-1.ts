// API Gateway's payload format 1.0. A REST API sends it, an HTTP API may, and an ALB's event is modelled on it.
import { fromBase64 } from '../bytes.ts';
import { bothMaps, type RawEvent, type TextMap } from '../event.ts';
import { isPlain, joined, listsOf, safeName, withoutHeaders } from '../header-lists.ts';
import type { LambdaResponse } from '../response.ts';
import type { EventReader } from './source.ts';

/** A Bedrock agent's event has `httpMethod` too, but neither of the others. */
export function isPayload1(event: RawEvent): boolean {
  return typeof event.httpMethod === 'string' && Boolean(event.path || event.requestContext);
}

export const readPayload1: EventReader = {
  method: (event) => event.httpMethod,
  path: (event) => (typeof event.path === 'string' ? event.path : undefined),
  query: queryInMaps,
  body: (event) => fromBase64(event.body, event.isBase64Encoded),
};

export function queryInMaps(event: RawEvent): [string, string][] {
  return pairsIn(event.queryStringParameters, event.multiValueQueryStringParameters);
}

export function pairsIn(single: TextMap, multi?: TextMap): [string, string][] {
  const pairs: [string, string][] = [];
  for (const [name, values] of bothMaps(single, multi)) for (const value of values) pairs.push([name, value]);
  return pairs;
}

/** A REST API answers 502 to a key that it does not know. What was a list stays one. */
export function writePayload1(response: LambdaResponse): LambdaResponse {
  if (isPlain(response)) return response;
  const { headers, multiValueHeaders, cookies } = response;
  const listed = Object.keys({ ...multiValueHeaders, ...(cookies && { 'Set-Cookie': cookies }) }).map(safeName);
  const { list, single } = Object.groupBy(Object.entries(listsOf(response)), ([name, values]) =>
    values.length > 1 || listed.includes(name) ? 'list' : 'single',
  );
  return {
    ...withoutHeaders(response),
    ...((single || headers) && { headers: joined(Object.fromEntries(single ?? [])) }),
    ...(list && { multiValueHeaders: Object.fromEntries(list) }),
  };
}
