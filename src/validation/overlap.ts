// Whether the options of a union may do the same work twice. Only then are their results remembered, which takes memory.
import type { Node } from './types.ts';

/** It takes two options that come to a callback or a lazy schema in the same part of the input. */
export function mayRepeatWork(options: Node[], input: unknown): boolean {
  // In JSON, an object's schema never enters an array, and an array's schema never enters an object.
  const wrongKind = Array.isArray(input) ? 'object' : 'array';
  const working = options.filter(
    ({ pure, kind, reading }) => !pure && !(kind === wrongKind && reading.from === 'json'),
  );
  return working.length > 1 && !workAtDifferentKeys(working);
}

/** As the options `{ and: … }` and `{ not: … }` of a filter do. */
function workAtDifferentKeys(options: Node[]): boolean {
  const seen = new Set<string>();
  for (const option of options) {
    if (option.kind !== 'object' || typeof option.rest === 'object' || option.restAt) return false;
    for (const { key, node } of option.fields) {
      if (!node || node.pure) continue;
      if (seen.has(key)) return false;
      seen.add(key);
    }
  }
  return true;
}
