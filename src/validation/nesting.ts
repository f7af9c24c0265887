// The keys of a query or a form are flat. Each object or list of a schema takes one level off them.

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
  const nested: Record<string, Fields> = Object.create(null);
  for (const [key, value] of Object.entries(flat)) {
    const [, head = '', inBrackets, tail] = /^([^.[]+)(?:\[([^\]]*)\]|\.)(.*)$/s.exec(key) ?? [];
    const subkey = `${inBrackets ?? ''}${tail}`;
    if (!head || key.length > MAX_NESTED_KEY || isField(key) || !opens(head)) add(fields, key, value);
    else if (subkey === '') add(fields, head, [value].flat());
    else {
      const inner = nested[head] ?? Object.create(null);
      add(inner, subkey, value);
      nested[head] = inner;
    }
  }
  for (const [key, inner] of Object.entries(nested)) add(fields, key, inner);
  return fields;
}

/** A key that comes twice gets a list. */
function add(fields: Fields, key: string, value: unknown): void {
  fields[key] = fields[key] === undefined ? value : [fields[key], value].flat();
}
