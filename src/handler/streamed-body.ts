// Where a body that is a stream goes: out piece by piece under `streaming`, and otherwise into one text.

import type { MaybePromise } from '../basics/promises.ts';
import { membersOf } from '../basics/values.ts';
import { headerOf } from '../http/headers.ts';
import { asText, type LambdaResponse } from '../http/response.ts';
import { asTextIfTextual, chunkEncoder, isStream, producerOf } from '../http/streams.ts';
import { tooLargeResponse } from '../problems/builtin.ts';
import type { HttpCall } from './http-call.ts';

/** What `streaming` puts into the context, where it passes through a router. */
export interface ResponseSink {
  /** Takes a stream over. It resolves with the stream to send once the first chunk is there, and rejects if that fails. */
  relay(call: HttpCall, stream: AsyncIterable<unknown>): Promise<AsyncIterable<Uint8Array>>;
  /** Resolves when the reader has finished or gone. */
  over: Promise<void>;
}

export const SINK: unique symbol = Symbol.for('lambda-gate.sink');

export function sinkOf({ context }: HttpCall): ResponseSink | undefined {
  return Reflect.get(context, SINK);
}

export const OPEN_STREAM: unique symbol = Symbol.for('lambda-gate.open-stream');

/** A body that needs the contract to become a stream, as the events of `sse` need `response`. */
export interface ContractBody {
  [OPEN_STREAM](call: HttpCall, status: number): AsyncIterable<unknown>;
}

export function openBody(call: HttpCall, response: LambdaResponse): LambdaResponse {
  const given: Partial<ContractBody> = membersOf(response.body);
  const body = given[OPEN_STREAM]?.(call, response.statusCode);
  return body ? { ...response, body } : response;
}

/** The response with a body that is text, or that is a stream on its way out. */
export function readyToSend(call: HttpCall, response: LambdaResponse, isOwn: boolean): MaybePromise<LambdaResponse> {
  const { body } = response;
  const { around, wayIn } = call.plan;
  if (!isStream(body)) return asText(response);
  // `around` is promised the whole body.
  const sink = around.length === 0 && sinkOf(call);
  if (sink) return sink.relay(call, body).then((stream) => ({ ...response, body: stream }));
  // The handler's own stream is left to its Middy chain, which may be one that streams.
  return isOwn && wayIn !== 'wrap' ? response : collectBody(call, response);
}

/** The response with its body as one text, which is base64 for bytes. */
export function collectBody(call: HttpCall, response: LambdaResponse): MaybePromise<LambdaResponse> {
  const { body } = response;
  if (!isStream(body)) return asText(response);
  return readToEnd(call, body, headerOf(response, 'content-type')).then((all) => asText({ ...response, body: all }));
}

/** The stream's producer is stopped at the deadline, and when the answer has failed. */
async function readToEnd(
  { source, deadline }: HttpCall,
  stream: AsyncIterable<unknown>,
  contentType: string | undefined,
): Promise<string | Uint8Array> {
  const producer = producerOf(stream);
  const encode = chunkEncoder();
  deadline.signal.addEventListener('abort', producer.stop);
  // One buffer that grows, since a list of short chunks takes many times their size.
  let all = Buffer.alloc(0);
  let size = 0;
  let isAllText = true;
  try {
    for (let isDone = false; !isDone; ) {
      deadline.throwIfOver();
      const step = await producer.next();
      const bytes = encode(step);
      isDone = step.done === true;
      isAllText &&= isDone || typeof step.value === 'string';
      if (size + bytes.length > source.maxBytes) throw tooLargeResponse();
      if (size + bytes.length > all.length) all = Buffer.concat([all], 2 * all.length + bytes.length);
      all.set(bytes, size);
      size += bytes.length;
    }
  } finally {
    producer.stop();
  }
  return isAllText ? all.toString('utf8', 0, size) : asTextIfTextual(all.subarray(0, size), contentType);
}
