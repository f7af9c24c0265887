// The keys of a query or a form are flat. Each object or list of a schema takes one level off them.

import { kept } from '../basics/kept.ts';

type Fields = Record<string, unknown>;

/** Each level copies the rest of a key, so a longer one stays as it is. */
const MAX_NESTED_KEY = 1000;

/**
 * Takes one level off `filter[name]` and `filter.name`, where the schema `opens` the key `filter`. A key that `isField`,
 * such as `hub.mode`, stays as it is.
 */
export function nest(flat: Fields, isField: (key: string) => boolean, opens: (key: string) => boolean): Fields {
  if (Object.keys(flat).every((key) => !key.includes('.') && !key.includes('['))) return flat;
  const fields: Fields = Object.create(null);
  const nested = new Map<string, Fields>();
  for (const key of Object.keys(flat)) {
    const [head, subkey] = key.length > MAX_NESTED_KEY || isField(key) ? [] : split(key);
    if (head === undefined || subkey === undefined || !opens(head)) add(fields, key, flat[key]);
    else if (subkey === '') add(fields, head, [flat[key]].flat());
    else
      add(
        kept(nested, head, () => Object.create(null)),
        subkey,
        flat[key],
      );
  }
  for (const [key, inner] of nested) add(fields, key, inner);
  return fields;
}

/** `a[b][c]` is `a` and `b[c]`, and `a.b.c` is `a` and `b.c`. */
function split(key: string): [head?: string, subkey?: string] {
  const start = key.search(/[.[]/);
  if (start < 1) return [];
  if (key[start] === '.') return [key.slice(0, start), key.slice(start + 1)];
  const end = key.indexOf(']', start);
  return end < 0 ? [] : [key.slice(0, start), key.slice(start + 1, end) + key.slice(end + 1)];
}

/** A key that comes twice gets a list. */
function add(fields: Fields, key: string, value: unknown): void {
  fields[key] = fields[key] === undefined ? value : [fields[key], value].flat();
}
