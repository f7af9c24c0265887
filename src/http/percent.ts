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
  const isLegacy = legacyCharset(formType) !== undefined;
  const read = (encoded = ''): string => {
    const decoded = new URLSearchParams(`=${encoded}`).get('') as string;
    // Only ASCII can still be taken for bytes: anything else has been decoded with the body.
    if (!formType || !(decoded.includes('\ufffd') || (isLegacy && /^[ -~]*$/.test(encoded)))) return decoded;
    return textOf(
      Buffer.from(unescape(Buffer.from(encoded.replaceAll('+', ' ')).toString('latin1')), 'latin1'),
      formType,
    );
  };
  for (const [, name, value] of text.matchAll(/(?=[^&])([^&=]*)=?([^&]*)/g)) yield [read(name), read(value)];
}
