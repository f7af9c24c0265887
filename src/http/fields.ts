// Gathers the names and values of a query, a form or the cookies, within the limits.
import { malformed, refusal } from '../problems/builtin.ts';
import type { Limits } from './limits.ts';
import type { Pairs } from './percent.ts';

/** A name that was sent more than once has a list. */
export type Fields<TValue = string> = Record<string, TValue | TValue[]>;

/** Takes pairs one by one, so that a request past a limit is refused before it is all read. */
export function collect<TValue>(pairs: Pairs<TValue>, limits: Limits, isBody = false): Fields<TValue> {
  const fields: Fields<TValue> = Object.create(null);
  let count = 0;
  for (const [name, value] of pairs) {
    if (++count > limits.fields) throw refusal(413, 'fields', { max: limits.fields });
    if (name.length > limits.depth && name.split(/[.[]/, limits.depth + 1).length > limits.depth) {
      throw isBody ? malformed('depth', { max: limits.depth }) : refusal(400, 'depth', { max: limits.depth });
    }
    if (/(^|[.[])__proto__($|[.[\]])/.test(name)) {
      if (isBody) throw malformed('key', { key: '__proto__' });
      continue;
    }
    const earlier = fields[name];
    if (Array.isArray(earlier)) earlier.push(value);
    else fields[name] = earlier === undefined ? value : [earlier, value];
  }
  return fields;
}
