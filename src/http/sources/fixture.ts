// An event typed by hand for `sls invoke local` or a test: a few members of API Gateway's, or none at all.
import { isRecord } from '../../basics/values.ts';
import type { RawEvent } from '../event.ts';
import { readPayload1, writePayload1 } from './payload-1.ts';
import { readPayload2 } from './payload-2.ts';
import { LAMBDA_MAX_BYTES, type Source } from './source.ts';

/** The members of API Gateway's events, in either payload format. */
const MEMBERS = new Set([
  'body',
  'cookies',
  'headers',
  'httpMethod',
  'isBase64Encoded',
  'multiValueHeaders',
  'multiValueQueryStringParameters',
  'path',
  'pathParameters',
  'queryStringParameters',
  'rawPath',
  'rawQueryString',
  'requestContext',
  'resource',
  'stageVariables',
]);

export const fixture: Source = {
  matches: (event) => Object.keys(event).every((key) => MEMBERS.has(key)) && looksLikeARequest(event),
  read: { ...readPayload2, method: readPayload1.method },
  decodesParameters: true,
  write: writePayload1,
  maxBytes: LAMBDA_MAX_BYTES,
};

/** A WebSocket's event has no other members than these, and a direct call may have a `path` of its own kind. */
function looksLikeARequest({ path, requestContext }: RawEvent): boolean {
  if (isRecord(requestContext) && 'connectionId' in requestContext) return false;
  return path === undefined || path === null || String(path).startsWith('/');
}
