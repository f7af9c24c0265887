// A REST API, and the test button of its console.
import { isPayload1, readPayload1, writePayload1 } from './payload-1.ts';
import { LAMBDA_MAX_BYTES, type Source } from './source.ts';

export const restApi: Source = {
  matches: isPayload1,
  read: readPayload1,
  decodesParameters: false,
  write: writePayload1,
  maxBytes: LAMBDA_MAX_BYTES,
};
