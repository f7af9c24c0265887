// Values as the text that the server converts back: in a path, a query, a form or a header.

/** Thrown for a value that no request can carry as it is. The message is the value's name. */
export class Unsendable extends Error {}

export type Field = [name: string, value: string | Blob];

export function textOf(name: string, value: unknown): string {
  if (Array.isArray(value)) return value.map((item) => textOf(name, item)).join();
  const text: string | null = value instanceof Date ? value.toJSON() : String(value);
  // An invalid date has no text, and half of a surrogate pair has no form in UTF-8.
  if (text === null || /\p{Cs}/u.test(text)) throw new Unsendable(name);
  return text;
}

/** `{ tags: ['a', 'b'], items: [{ id: 1 }] }` is `tags=a`, `tags=b` and `items[0][id]=1`. Text has no `null`. */
export function fieldsOf(values: object = {}): Field[] {
  return Object.entries(values).flatMap(([name, value]) => fieldsAt(name, value));
}

function fieldsAt(name: string, value: unknown): Field[] {
  if (value === undefined || value === null) return [];
  if (!isContainer(value)) return [[name, value instanceof Blob ? value : textOf(name, value)]];
  // After a gap, an item needs its index, or it would arrive at another position.
  if (Array.isArray(value) && !value.includes(undefined) && !value.some(isContainer)) {
    // A lone `tags=` would count as not sent.
    return value.flatMap((item) => fieldsAt(value.length === 1 && item === '' ? `${name}[]` : name, item));
  }
  // Brackets cannot hold a bracket.
  return Object.entries(value).flatMap(([key, item]) =>
    fieldsAt(key.includes(']') ? `${name}.${key}` : `${name}[${key}]`, item),
  );
}

function isContainer(value: unknown): value is object {
  return typeof value === 'object' && value !== null && !(value instanceof Date || value instanceof Blob);
}

export function holdsFile(value: unknown): boolean {
  return value instanceof Blob || (isContainer(value) && Object.values(value).some(holdsFile));
}

/** For a query or a form. */
export function urlEncoded(values: object | undefined): string {
  const pairs = fieldsOf(values).map(([name, value]): [string, string] => {
    if (value instanceof Blob) throw new Unsendable(name);
    return [name, value];
  });
  return String(new URLSearchParams(pairs));
}
