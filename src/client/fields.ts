// Values as the text that the server converts back: in a path, a query, a form or a header.

/** Thrown for a value that no request can carry as it is. The message is the value's name. */
export class Unsendable extends Error {}

export type Field = [name: string, value: string | Blob];

/** A list, or an object that keeps its content in its keys, which a `Set`, a `Map` and a file do not. */
export function hasOwnContent(value: unknown): value is object {
  return Array.isArray(value) || Object.prototype.toString.call(value) === '[object Object]';
}

export function isObject(value: unknown): boolean {
  return Object(value) === value;
}

/** Any value as something whose members can be read, and then have to be checked. */
export function membersOf(value: unknown): Record<string, unknown> {
  return Object(value);
}

/** Of one value that is not `null`. */
export function scalarText(name: string, value: unknown): string {
  // An invalid date's JSON is `null`.
  const { toJSON } = membersOf(value);
  const written: unknown = typeof toJSON === 'function' ? toJSON.call(value) : value;
  // Half of a surrogate pair has no form in UTF-8.
  if (written === null || written === undefined || isObject(written) || /\p{Cs}/u.test(String(written)))
    throw new Unsendable(name);
  return String(written);
}

/** For a path or a header, where the server splits a list at each comma outside double quotes, and trims the items. */
export function joinedText(name: string, value: unknown): string {
  if (!Array.isArray(value)) return scalarText(name, value);
  const items = value.map((item) => scalarText(name, item));
  const staysWhole = (item: string): boolean => /^([^",]|"[^"]*")+$/.test(item) && item === item.trim();
  if (items.length === 0 || !items.every(staysWhole)) throw new Unsendable(name);
  return items.join();
}

/** `{ tags: ['a', 'b'], items: [{ id: 1 }] }` is `tags=a`, `tags=b` and `items[0][id]=1`. */
export function fieldsOf(values: unknown = {}): Field[] {
  if (!hasOwnContent(values)) throw new Unsendable('body');
  return Object.entries(values).flatMap(([name, value]) => fieldsAt(name, value));
}

function fieldsAt(name: string, value: unknown): Field[] {
  if (value === undefined) return [];
  if (!hasOwnContent(value) || 'toJSON' in value)
    return [[name, value instanceof Blob ? value : scalarText(name, value)]];
  const entries = Object.entries(value);
  // Text has no way to say "an empty list" or "an empty object".
  if (entries.length === 0) throw new Unsendable(name);
  // After a gap, an item needs its index, or it would arrive at another position.
  if (Array.isArray(value) && !value.includes(undefined) && !value.some(hasOwnContent)) {
    // A lone `tags=` would count as not sent.
    return value.flatMap((item) => fieldsAt(value.length === 1 && item === '' ? `${name}[]` : name, item));
  }
  // Brackets cannot hold a bracket.
  return entries.flatMap(([key, item]) => fieldsAt(key.includes(']') ? `${name}.${key}` : `${name}[${key}]`, item));
}

export function holdsFile(value: unknown): boolean {
  return value instanceof Blob || (hasOwnContent(value) && Object.values(value).some(holdsFile));
}

/** For a query or a form. */
export function urlEncoded(values: unknown): string {
  return String(
    new URLSearchParams(fieldsOf(values).map(([name, value]): [string, string] => [name, scalarText(name, value)])),
  );
}
