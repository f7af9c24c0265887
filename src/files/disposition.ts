// A part's `Content-Disposition`, which browsers and other clients escape in different ways.
import { parse } from 'content-type';
import { decode } from '../http/percent.ts';
import { malformed } from '../problems/builtin.ts';

export interface Disposition {
  name: string;
  /** Without its folders. */
  filename: string | undefined;
}

/**
 * Go and older curl write `\"` and `\\`. A browser writes a backslash as it is, so any other is one, as is a backslash
 * before the quote that ends a value.
 */
const BACKSLASH = /\\(\\|"(?!$|; filename="))?/g;

export function dispositionOf(header = ''): Disposition {
  const escaped = header.replace(BACKSLASH, (found, next) => (next ? found : '\\\\'));
  const { name, filename, 'filename*': extended } = parse(escaped).parameters;
  if (name === undefined) throw malformed('multipart');

  const inUtf8 = /^utf-8'[^']*'(.+)/i.exec(extended ?? '')?.[1];
  // A browser writes a quote as `%22`, and a line break as `%0D%0A`. A file's name has no line breaks.
  const path = inUtf8 ? decode(inUtf8) : (filename?.replaceAll('%22', '"') ?? (extended && ''));
  return { name: name.replace(/%(22|0D|0A)/g, decodeURIComponent), filename: path && withoutFolders(path) };
}

/** A folder upload sends `trip/a.png`, and old Windows browsers the whole path. No honest client sends `..`. */
function withoutFolders(path: string): string {
  const segments = path.split(/[/\\]/);
  const name = segments.at(-1);
  if (!name || name === '.' || segments.includes('..') || /\p{Cc}/u.test(path)) throw malformed('file-name');
  return name;
}
