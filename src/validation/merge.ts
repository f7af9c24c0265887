// Joins the outputs of two sides of an intersection, as valibot does.
import { isContainer, isPlainObject } from '../basics/values.ts';
import { isSameScalar } from './data.ts';

export const CONFLICT: unique symbol = Symbol('conflict');

/** The merges of one run. In a recursive intersection, the level above meets their sources again. */
export interface Merges {
  sourcesOf: Map<unknown, [unknown, unknown]>;
  /** The latest result that each value has been the first source of. */
  resultOf: Map<unknown, unknown>;
}

export interface Merging extends Merges {
  /** Asked about two values that differ. */
  settle(a: unknown, b: unknown): unknown;
}

export function merge(a: unknown, b: unknown, merging: Merging): unknown {
  const { settle, sourcesOf, resultOf } = merging;
  if (isSameScalar(a, b) || sourcesOf.get(a)?.includes(b)) return a;
  if (sourcesOf.get(b)?.includes(a)) return b;
  const earlier = resultOf.get(a);
  if (earlier && sourcesOf.get(earlier)?.[1] === b) return earlier;

  const noted = (merged: unknown): unknown => {
    // One that holds no container is merged again at little cost.
    if (!isContainer(merged) || !Object.values(merged).some(isContainer)) return merged;
    sourcesOf.set(merged, [a, b]);
    resultOf.set(a, merged);
    return merged;
  };
  if (Array.isArray(a) && Array.isArray(b) && a.length === b.length) return noted(mergeLists(a, b, merging));
  return isPlainObject(a) && isPlainObject(b) ? noted(mergeObjects(a, b, merging)) : settle(a, b);
}

function mergeLists(a: unknown[], b: unknown[], merging: Merging): unknown {
  const list = a.map((item, at) => merge(item, b[at], merging));
  return list.includes(CONFLICT) ? CONFLICT : list;
}

function mergeObjects(a: Record<string, unknown>, b: Record<string, unknown>, merging: Merging): unknown {
  const object = { ...a, ...b };
  for (const key of Object.keys(b)) {
    if (Object.hasOwn(a, key)) object[key] = merge(a[key], b[key], merging);
    if (object[key] === CONFLICT) return CONFLICT;
  }
  return object;
}
