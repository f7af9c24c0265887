// Writes a multipart body anew for a wrapped handler, without what the schema has dropped or replaced.
import { checkedFields, checkedJson, fieldText } from '../adopt/checked-body.ts';
import { parseJson } from '../basics/json-parser.ts';
import { isJson } from '../basics/json-syntax.ts';
import { toJson } from '../basics/json-writer.ts';
import { isPlainObject, membersOf } from '../basics/values.ts';
import { textOf } from '../http/bytes.ts';
import { malformed } from '../problems/builtin.ts';
import { mediaTypeIn } from './file.ts';
import { boundaryIn, type Part } from './parts.ts';

type Written = Part['source'];

/** `undefined` if the output holds all that was sent. `parts` are those that have a value in `fields`. */
export function checkedParts(
  parts: Part[],
  fields: Record<string, unknown>,
  output: unknown,
  contentType: string,
): Buffer | undefined {
  const checked = membersOf(checkedFields(fields, output));
  const written = [...Map.groupBy(parts, ({ name }) => name)].flatMap(([name, named]) => {
    const found = Object.hasOwn(checked, name) ? checked[name] : undefined;
    if (found === fields[name]) return named.map(({ source }) => source);
    const values = (named.length > 1 ? [found].flat() : [found]).filter((value) => value !== undefined);
    // Once files have been dropped from a list, nothing tells which part each of the others came from.
    const isAligned = values.length === named.length;
    return named.slice(0, values.length).flatMap((part, at) => {
      if (values[at] instanceof Blob) return isAligned ? [part.source] : [];
      return [withValue(part, values[at], boundaryIn(contentType))];
    });
  });
  const isWhole =
    Object.values(fields).every((value) => value !== undefined) &&
    parts.every(({ source }, at) => source === written[at]);
  return isWhole ? undefined : bodyOf(written, boundaryIn(contentType));
}

function withValue({ source, bytes, contentType, filename }: Part, value: unknown, boundary: string): Written {
  const type = mediaTypeIn(contentType);
  // A file that the schema has turned into something else is still the file that was checked.
  if (filename !== undefined && !type.endsWith('json')) return source;
  const isData = Array.isArray(value) || isPlainObject(value);
  const sent = isData ? textOf(bytes, contentType) : undefined;
  let text = fieldText(value);
  if (sent !== undefined && isJson(sent)) {
    const parsed = parseJson(sent);
    const checked = checkedJson(parsed, value);
    if (checked === parsed) return source;
    text = toJson(checked, true);
  }
  // Text that was trimmed or decoded may now start a part of its own.
  if (text.includes(`--${boundary}`)) throw malformed('ambiguous');
  const headers = { 'content-disposition': source.headers['content-disposition'] ?? '' };
  return { headers: contentType ? { ...headers, 'content-type': type } : headers, content: [Buffer.from(text)] };
}

function bodyOf(parts: Written[], boundary: string): Buffer {
  const pieces = parts.flatMap(({ headers, content }) => {
    // Some hand-written parsers look for the usual spelling of a header's name.
    const lines = Object.entries(headers).map(
      ([name, value]) => `${name.replace(/\b\w/g, (letter) => letter.toUpperCase())}: ${value}\r\n`,
    );
    return [Buffer.from(`--${boundary}\r\n${lines.join('')}\r\n`), ...content, Buffer.from('\r\n')];
  });
  return Buffer.concat([...pieces, Buffer.from(`--${boundary}--\r\n`)]);
}
