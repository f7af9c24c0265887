// An event typed by hand for `sls invoke local` or a test: a few members of a REST API's, or none at all.
import { readPayload1, writePayload1 } from './payload-1.ts';
import { LAMBDA_MAX_BYTES, type Source } from './source.ts';

const MEMBERS = new Set([
  'body',
  'headers',
  'httpMethod',
  'isBase64Encoded',
  'multiValueQueryStringParameters',
  'pathParameters',
  'queryStringParameters',
]);

export const fixture: Source = {
  matches: (event) => Object.keys(event).every((key) => MEMBERS.has(key)),
  read: readPayload1,
  decodesParameters: true,
  write: writePayload1,
  maxBytes: LAMBDA_MAX_BYTES,
};
