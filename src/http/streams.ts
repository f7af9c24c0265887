// Bodies that arrive piece by piece, and how they become one text or one run of bytes.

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
  return ['Blob', 'File'].includes(Object(value)[Symbol.toStringTag]);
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
