// Bodies that arrive piece by piece, and how they become one text or one run of bytes.

import type { Readable } from 'node:stream';
import { callAndForget } from '../basics/promises.ts';
import { tagOf } from '../basics/values.ts';
import { invalidResponse } from '../problems/builtin.ts';

/** A web `ReadableStream`, a Node stream or an async generator. Each chunk is text or bytes. */
export type BodyStream = AsyncIterable<string | Uint8Array>;

export function isStream(value: unknown): value is AsyncIterable<unknown> {
  return typeof value === 'object' && value !== null && Symbol.asyncIterator in value;
}

/** The content of a stream, a `Blob` or an `ArrayBuffer`, with its media type. `undefined` for any other value. */
export function bytesIn(value: unknown): { body: unknown; type: string } | undefined {
  const type = 'application/octet-stream';
  if (isStream(value)) return { body: value, type };
  if (value instanceof ArrayBuffer) return { body: new Uint8Array(value), type };
  return isBlob(value) ? { body: value.stream(), type: value.type || type } : undefined;
}

/** Told by its tag, since merely naming the global `Blob` makes Node load it. */
function isBlob(value: unknown): value is Blob {
  return ['Blob', 'File'].includes(tagOf(value));
}

/** The media types that are text. A REST API sends any base64 as it is, unless the type is in its `binaryMediaTypes`. */
const TEXTUAL = /^text\/|^application\/(x-www-form-urlencoded|javascript|([\w.-]+\+|x-nd)?(json|xml|yaml))\s*(;|$)/i;

/** The bytes as text, if their type is text and they are UTF-8. */
export function asTextIfTextual(bytes: Uint8Array, contentType: string | undefined): string | Uint8Array {
  if (!TEXTUAL.test(contentType ?? '')) return bytes;
  try {
    return new TextDecoder('utf-8', { fatal: true, ignoreBOM: true }).decode(bytes);
  } catch {
    return bytes;
  }
}

/** The giving end of a stream. */
export interface Producer {
  next(): Promise<IteratorResult<unknown, unknown>>;
  /** Tells the producer to let go of what it holds. Nobody waits for that, since it may be stuck. */
  stop(): void;
}

/** An iterator's `return` waits behind a pending `next`, so each kind of stream is also stopped in its own way. */
export function producerOf(stream: AsyncIterable<unknown> | Iterable<unknown>): Producer {
  const ignore = (): void => {};
  if ('getReader' in stream) {
    const reader = (stream as ReadableStream).getReader();
    return { next: () => reader.read(), stop: () => callAndForget(() => reader.cancel(), ignore) };
  }
  const iterator = Symbol.asyncIterator in stream ? stream[Symbol.asyncIterator]() : stream[Symbol.iterator]();
  return {
    next: async () => iterator.next(),
    stop() {
      callAndForget(() => iterator.return?.(), ignore);
      if ('destroy' in stream) callAndForget(() => (stream as Readable).destroy(), ignore);
    },
  };
}

/** Closes a body that will never be sent. */
export function discard(body: unknown): void {
  if (isStream(body)) producerOf(body).stop();
}

const HIGH_SURROGATE_AT_END = /[\ud800-\udbff]$/;

/** Makes bytes of one stream's steps. Text may be cut inside a character, whose first half then waits for its second. */
export function chunkEncoder(): (step: IteratorResult<unknown, unknown>) => Uint8Array {
  let half = '';
  return ({ done, value }) => {
    if (!done && value instanceof Uint8Array) return value;
    if (!done && typeof value !== 'string') {
      throw invalidResponse(
        new TypeError('A stream must give text or bytes. To send its items as JSON, collect them, or use sse.'),
      );
    }
    const text = done ? half : half + value;
    half = !done && HIGH_SURROGATE_AT_END.test(text.slice(-1)) ? text.slice(-1) : '';
    return Buffer.from(half ? text.slice(0, -1) : text);
  };
}
