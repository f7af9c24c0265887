// Percent-encoding: in a path, a query and a form.
import { type Content, decodeText, legacyCharset, textOf } from './bytes.ts';
import type { Pairs } from './event.ts';

/** A piece of a path, decoded. With a stray `%`, the text stays as it is. */
export function decode(text: string): string {
  try {
    return text.includes('%') ? decodeURIComponent(text) : text;
  } catch {
    return text;
  }
}

export function decodeValues(encoded: Record<string, string>): Record<string, string> {
  return Object.fromEntries(Object.entries(encoded).map(([name, value]) => [name, decode(value)]));
}

/** Encodes a path again that its source has decoded. */
export function encodePath(path: string): string {
  return /^[\w/-]*$/.test(path) ? path : encodeURI(path.toWellFormed()).replace(/[?#]/g, encodeURIComponent);
}

const ENCODED = /[%+\ud800-\udfff]/;

/** `URLSearchParams` reads all before any limit applies, and takes 40 bytes of memory for each `+`. */
export function queryPairs(query: string): Pairs {
  const read = ENCODED.test(query) ? decodeQueryText : String;
  return splitPairs(query, query.length, (start, end) => read(query.slice(start, end)));
}

/** As the URL standard does, this replaces a byte that is not UTF-8. */
export function decodeQueryText(text: string): string {
  return ENCODED.test(text) ? unescaped(Buffer.from(text)).toString() : text;
}

/** Unlike a query, a form may name its charset, and is refused if it is not in that charset. */
export function formPairs(content: Content, contentType: string): Pairs {
  // Text has been decoded by its source, so what it holds beyond ASCII is UTF-8 here.
  const charset = typeof content === 'string' && /[\x80-\uffff]/.test(content) ? undefined : legacyCharset(contentType);
  const bytes = Buffer.from(typeof content === 'string' ? textOf(content, contentType) : content);
  // A line break is encoded in a form, so a bare one at the end comes from the file that it was saved in.
  const length = bytes.length - (/\r?\n$/.exec(bytes.subarray(-2).toString())?.[0].length ?? 0);
  return splitPairs(bytes, length, (start, end) =>
    decodeText(unescaped(bytes.subarray(start, end)), charset, start > 0),
  );
}

const AMPERSAND = 0x26;
const PERCENT = 0x25;
const PLUS = 0x2b;
const SPACE = 0x20;

/** `read` decodes one name or one value. */
function splitPairs(all: Content, length: number, read: (start: number, end: number) => string): Pairs {
  const next = (mark: string, from: number): number => {
    const at = all.indexOf(mark, from);
    return at < 0 ? length : at;
  };
  return (add) => {
    let equals = -1;
    for (let start = 0; start < length; start++) {
      if (all[start] === '&' || all[start] === AMPERSAND) continue;
      const end = next('&', start);
      // One search serves all the names before it that have no value, which keeps the cost linear.
      if (equals < start) equals = next('=', start);
      add(read(start, Math.min(equals, end)), equals < end ? read(equals + 1, end) : '');
      start = end;
    }
  };
}

/** In place. A stray `%` stays as it is. */
function unescaped(bytes: Buffer): Buffer {
  let length = 0;
  for (let at = 0; at < bytes.length; at++) {
    const byte = bytes[at] ?? 0;
    const escaped = byte === PERCENT ? hexValue(bytes[at + 1]) * 16 + hexValue(bytes[at + 2]) : Number.NaN;
    if (Number.isNaN(escaped)) bytes[length++] = byte === PLUS ? SPACE : byte;
    else {
      bytes[length++] = escaped;
      at += 2;
    }
  }
  return bytes.subarray(0, length);
}

/** `NaN` for a byte that is no hexadecimal digit. `parseInt` would take five times as long over a large form. */
function hexValue(byte = 0): number {
  if (byte >= 0x30 && byte <= 0x39) return byte - 0x30;
  const lowerCase = byte | 0x20;
  return lowerCase >= 0x61 && lowerCase <= 0x66 ? lowerCase - 0x61 + 10 : Number.NaN;
}
