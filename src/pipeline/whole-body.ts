// Reads a streamed body to its end, for a function whose answer is sent in one piece.

import type { Eventually } from '../basics/eventually.ts';
import { headerOf } from '../http/headers.ts';
import { asText, type LambdaResponse } from '../http/response.ts';
import { asTextIfTextual, isStream } from '../http/streams.ts';
import { invalidResponse, tooLargeResponse } from '../problems/builtin.ts';
import type { Call } from './call.ts';

/** The response with its body as one text, which is base64 for bytes. */
export function withWholeBody(call: Call, response: LambdaResponse): Eventually<LambdaResponse> {
  const { body } = response;
  if (!isStream(body)) return asText(response);
  return readToEnd(call, body, headerOf(response, 'content-type')).then((all) => asText({ ...response, body: all }));
}

/** Leaving the loop early stops the stream's producer. */
export async function readToEnd(
  { source, deadline }: Call,
  stream: AsyncIterable<unknown>,
  contentType?: string,
): Promise<string | Uint8Array> {
  const chunks: Uint8Array[] = [];
  let size = 0;
  let isAllText = true;
  for await (const chunk of stream) {
    if (deadline.expired) break;
    if (typeof chunk !== 'string' && !(chunk instanceof Uint8Array)) {
      throw invalidResponse(
        new TypeError('A stream must give text or bytes. To send its items as JSON, collect them.'),
      );
    }
    const bytes = typeof chunk === 'string' ? Buffer.from(chunk) : chunk;
    size += bytes.length;
    if (size > source.maxBytes) throw tooLargeResponse();
    isAllText &&= typeof chunk === 'string';
    chunks.push(bytes);
  }
  const all = Buffer.concat(chunks);
  return isAllText ? all.toString() : asTextIfTextual(all, contentType);
}
