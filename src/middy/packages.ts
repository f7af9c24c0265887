// Middy's own JSON parser and error handler, which a chain with `gate` uses. Each hook is handed only what it reads.
import httpErrorHandler from '@middy/http-error-handler';
import httpJsonBodyParser from '@middy/http-json-body-parser';
import { mayHaveEscapedKey, parseJson } from '../basics/json-parser.ts';
import type { ParseJson } from '../http/json.ts';
import type { LambdaResponse } from '../http/response.ts';

type PartialHook = (request: object) => void;

/** Middy's parser has a reviver, which can take a small function past its memory. `guard` refuses the same keys without one. */
const MAX_REVIVED_LENGTH = 128 * 1024;

export function jsonParser(): ParseJson {
  const parse = httpJsonBodyParser({ disableContentTypeCheck: true }).before as PartialHook;
  return (text) => {
    if (text.length > MAX_REVIVED_LENGTH || mayHaveEscapedKey(text)) return parseJson(text);
    const event: { body: unknown } = { body: text };
    parse({ event });
    return event.body;
  };
}

/** The error handler sees only what may be said, never what was thrown. Its own log would print a whole error. */
export function problemWriter(): (problem: LambdaResponse) => LambdaResponse {
  const handleError = httpErrorHandler({ logger: false }).onError as PartialHook;
  return (problem) => {
    const { statusCode, body: message, headers } = problem;
    const request = { error: { statusCode, message, headers, expose: true }, response: undefined };
    handleError(request);
    return request.response ?? problem;
  };
}
