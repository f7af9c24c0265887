// A wrapped handler reads the body's text itself. This finds a body that it could read as other data than was validated.

import { isJson } from '../basics/json-syntax.ts';
import { type Content, textOf } from './bytes.ts';
import { decode } from './percent.ts';

export interface ReadBody {
  sent: Content;
  /** After decompression. */
  unpacked: Content;
  contentType: string;
  readAs: 'json' | 'form' | 'other';
  /** What was read. */
  value: unknown;
}

/** `checkSize` throws for JSON that is past the limits, which is then not looked at. */
export function isAmbiguous(body: ReadBody, takesJson: boolean, checkSize: (json: string) => void): boolean {
  const { sent, readAs } = body;
  const isJsonContainer = (text: string): boolean => {
    if (!['[]', '{}'].includes(`${text.at(0)}${text.at(-1)}`)) return false;
    checkSize(text);
    return isJson(text);
  };
  if (readAs === 'other' && !takesJson) return false;

  // What a handler gets that knows nothing of compression and charsets.
  const plain = sent.toString().trim();
  if (readAs !== 'json' && isJsonContainer(plain)) return true;
  if (readAs === 'other' || typeof sent === 'string') return false;

  const isPacked = sent !== body.unpacked;
  if (!isPacked && textOf(sent, body.contentType).trim() === plain) return false;
  if (readAs === 'form') return hasOtherNames(plain, Object(body.value));
  return isJsonContainer(plain) && quotingOf(plain) !== quotingOf(textOf(body.unpacked, body.contentType));
}

/** In Shift_JIS and its kin, a character may swallow a backslash, and so move the end of a string. */
function quotingOf(json: string): string {
  return json.replace(/[^"\\]+/g, '');
}

/** Such as a field in the file name of a gzip header. Compressed bytes seldom look like a name by chance. */
function hasOtherNames(plain: string, fields: object): boolean {
  for (const [, name = ''] of plain.matchAll(/(?:^|&)([\w.[\]%-]{2,})=/g)) if (!(decode(name) in fields)) return true;
  return false;
}
