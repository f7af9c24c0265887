// From an event's body to bytes or text: base64, decompression and charsets.
import { membersOf } from '../basics/values.ts';
import { malformed, refusal } from '../problems/builtin.ts';

/** Text that the source has decoded already, or bytes. */
export type Content = string | Buffer;

/** The members of an event that hold its body. */
export type SentBody = { [K in 'body' | 'isBase64Encoded' | 'is_base64_encoded']?: unknown };

/** The body's text, its bytes, or whatever else a fixture or a middleware put there. */
export function bodyOf({ body, isBase64Encoded, is_base64_encoded }: SentBody): unknown {
  const isBase64 = isBase64Encoded ?? is_base64_encoded;
  if (body instanceof Uint8Array) return Buffer.from(body);
  return isBase64 === true && typeof body === 'string' && body !== '' ? Buffer.from(body, 'base64') : body;
}

export function isContent(body: unknown): body is Content {
  return typeof body === 'string' || Buffer.isBuffer(body);
}

/** The body as the client sent it, for signatures. Empty if there is none, or if it was parsed before us. */
export function rawBytesOf(body: unknown): Buffer {
  if (Buffer.isBuffer(body)) return body;
  return Buffer.from(typeof body === 'string' ? body : '');
}

/** UTF-8 takes at most three bytes for one UTF-16 unit. */
const MAX_BYTES_PER_UNIT = 3;

/** The content without its `Content-Encoding`, if that is within the limit before and after. */
export function unpack(content: Content, contentEncoding: string | undefined, maxBytes: number): Content {
  if (content.length * MAX_BYTES_PER_UNIT > maxBytes && Buffer.byteLength(content) > maxBytes)
    throw refusal(413, 'bodyBytes', { max: maxBytes });

  const encoding = contentEncoding?.trim().toLowerCase();
  return !encoding || encoding === 'identity' ? content : withoutEncoding(content, encoding, maxBytes);
}

const ENCODINGS = ['gzip', 'deflate', 'br'];

function withoutEncoding(content: Content, encoding: string, maxBytes: number): Content {
  if (!ENCODINGS.includes(encoding) && encoding !== 'x-gzip') {
    // RFC 9110 asks for this header, by which a client tells this 415 from that of a wrong type.
    const headers = { 'Accept-Encoding': ENCODINGS.join(', ') };
    throw refusal(415, 'unknown-encoding', { options: ENCODINGS }, { headers });
  }
  if (typeof content !== 'string') return decompress(content, encoding, maxBytes);
  // A REST API has either decompressed it, or read it as UTF-8.
  if (content.includes('\ufffd')) throw malformed('spoilt');
  return content;
}

function decompress(bytes: Buffer, encoding: string, maxBytes: number): Buffer {
  // Loaded on first use: a bundler would hoist an import into every cold start.
  const zlib = process.getBuiltinModule('node:zlib');
  const inflate = encoding === 'br' ? zlib.brotliDecompressSync : zlib.unzipSync;
  // zlib joins its chunks at the end, which doubles the memory. So it gets one chunk with room for all.
  const room = encoding === 'br' ? ONE_CHUNK_BYTES : Math.min(bytes.length * MAX_DEFLATE_RATIO, ONE_CHUNK_BYTES);
  try {
    return inflate(bytes, { maxOutputLength: Math.min(maxBytes, 2 ** 31), chunkSize: room });
  } catch (error) {
    const isTooLarge = membersOf(error).code === 'ERR_BUFFER_TOO_LARGE';
    throw isTooLarge ? refusal(413, 'bodyBytes', { max: maxBytes }) : malformed('compression');
  }
}

/** No data packs better in gzip or deflate. Brotli has no such bound. */
const MAX_DEFLATE_RATIO = 1032;
/** Just over the default of `limits.bodyBytes`. What is not written to takes no memory. */
const ONE_CHUNK_BYTES = 10 * 1024 * 1024 + 1;

/** The charset that a `Content-Type` names, unless that is UTF-8. IANA allows such a name 40 characters. */
export function legacyCharset(contentType = ''): string | undefined {
  const charset = contentType.includes(';') && /;\s*charset\s*=\s*["']?([\w.:-]{1,40})/i.exec(contentType)?.[1];
  return charset && !/^utf-?8$/i.test(charset) ? charset : undefined;
}

/** The text, without a byte order mark. */
export function textOf(content: Content, contentType?: string): string {
  const charset = legacyCharset(contentType);
  if (typeof content !== 'string') return decodeText(content, charset);
  // The source has read these bytes as UTF-8, and lost those that were not.
  if (charset && content.includes('\ufffd')) throw malformed('spoilt');
  return content.charCodeAt(0) === 0xfeff ? content.slice(1) : content;
}

export function decodeText(bytes: Buffer, charset = 'UTF-8', keepsMark = false): string {
  try {
    const decoder = new TextDecoder(charset, { fatal: true, ignoreBOM: keepsMark });
    const text = decoder.decode(bytes);
    // This is the mark of UTF-16 in the other byte order, in which every character would be misread.
    if (!(text.startsWith('\ufffe') && decoder.encoding.startsWith('utf-16'))) return text;
  } catch {}
  throw malformed('charset', { charset });
}
