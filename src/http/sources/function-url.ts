// A Function URL. Unlike an HTTP API, it has no stage and leaves the path encoded.
import { isPayload2, readPayload2, writePayload2 } from './payload-2.ts';
import { LAMBDA_MAX_BYTES, type Source } from './source.ts';

export const functionUrl: Source = {
  matches: (event) => isPayload2(event) && event.requestContext?.domainName?.includes('.lambda-url.') === true,
  read: readPayload2,
  decodesParameters: false,
  write: writePayload2,
  maxBytes: LAMBDA_MAX_BYTES,
};
