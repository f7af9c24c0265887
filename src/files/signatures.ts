// Tells a file's type from its bytes.
import { isUtf8 } from 'node:buffer';
import { filetypemime } from 'magic-bytes.js';

/** These have no signature worth the name. All that bytes can show is that they are text. */
const TEXTUAL = /^text\/|^application\/(json|xml)$|\+(json|xml)$/;

/** The first of the wanted types that the bytes fit. A wildcard never stands for SVG, which can hold scripts. */
export function matchingType(bytes: Uint8Array, wanted: readonly string[]): string | undefined {
  const found = filetypemime(bytes).filter((type) => !TEXTUAL.test(type));
  for (const type of wanted) {
    const match = TEXTUAL.test(type)
      ? isText(bytes, type) && type.replace('*', 'plain')
      : found.find((each) => (type.endsWith('/*') ? each.startsWith(type.slice(0, -1)) : each === type));
    if (match) return match;
  }
  return undefined;
}

function isText(bytes: Uint8Array, type: string): boolean {
  if (bytes.includes(0)) return false;
  const text = Buffer.from(bytes.subarray(0, 4096)).toString('latin1');
  if (type.endsWith('xml')) return (type === 'image/svg+xml' ? /<svg[\s>]/ : /^(\xef\xbb\xbf)?\s*</).test(text);
  if (type.endsWith('json')) return isUtf8(bytes) && /^(\xef\xbb\xbf)?\s*[[{]/.test(text);
  // Spreadsheets still save CSV in legacy charsets, so any bytes but control characters will do.
  // biome-ignore lint/suspicious/noControlCharactersInRegex: these are what text does not have
  return !/[\0-\x08\x0e-\x19]|^%PDF-/.test(text);
}
