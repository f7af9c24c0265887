// Percent-encoding: in a path, a query and a form.
import { legacyCharset, textOf } from './bytes.ts';

export type Pairs<TValue = string> = Iterable<[name: string, value: TValue]>;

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

/** A form's escapes are read strictly, in the charset of its type. In a query, a byte that is not UTF-8 becomes U+FFFD. */
export function* urlEncoded(text: string, formType?: string): Pairs {
  for (let start = 0, end = 0; start < text.length; start = end + 1) {
    end = text.indexOf('&', start);
    if (end < 0) end = text.length;
    if (end === start) continue;
    const pair = text.slice(start, end);
    const equals = pair.indexOf('=');
    if (equals < 0) yield [unescaped(pair, formType), ''];
    else yield [unescaped(pair.slice(0, equals), formType), unescaped(pair.slice(equals + 1), formType)];
  }
}

function unescaped(encoded: string, formType: string | undefined): string {
  if (!encoded.includes('%') && !encoded.includes('+')) return encoded.toWellFormed();
  const isStrict = formType !== undefined;
  if (!/[\x80-\uffff]/.test(encoded)) {
    const bytes = unescapeBytes(Buffer.from(encoded));
    return legacyCharset(formType) ? textOf(bytes, formType) : fromUtf8(bytes, isStrict);
  }

  // Other text has been decoded with the body, so its bytes are now UTF-8 whatever the charset. They are up to three
  // for each character, so only a slice of the text is bytes at a time.
  let text = '';
  for (const [slice] of encoded.matchAll(SLICE)) text += fromUtf8(unescapeBytes(Buffer.from(slice)), isStrict);
  return text;
}

/** It never ends inside a run of escapes. */
const SLICE = /.{1,10000}[%\da-fA-F]*/gsu;

function fromUtf8(bytes: Buffer, isStrict: boolean): string {
  return !isStrict || process.getBuiltinModule('node:buffer').isUtf8(bytes) ? bytes.toString() : textOf(bytes);
}

const [PERCENT, PLUS, SPACE, ZERO, LOWER_A] = [0x25, 0x2b, 0x20, 0x30, 0x61];

/** In place. `URLSearchParams` would take about 40 bytes of memory for each `+`. */
function unescapeBytes(bytes: Buffer): Buffer {
  let length = 0;
  for (let at = 0; at < bytes.length; at++) {
    const byte = bytes[at] as number;
    const escaped = byte === PERCENT ? hexValue(bytes[at + 1]) * 16 + hexValue(bytes[at + 2]) : Number.NaN;
    if (Number.isNaN(escaped)) bytes[length++] = byte === PLUS ? SPACE : byte;
    else {
      bytes[length++] = escaped;
      at += 2;
    }
  }
  return bytes.subarray(0, length);
}

/** `NaN` for a byte that is no hexadecimal digit. */
function hexValue(byte = 0): number {
  if (byte >= ZERO && byte <= ZERO + 9) return byte - ZERO;
  // The two cases of a letter differ in one bit.
  const letter = (byte | 0x20) - LOWER_A;
  return letter >= 0 && letter < 6 ? 10 + letter : Number.NaN;
}
