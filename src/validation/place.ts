import type { Key, Schema } from '../schema/types.ts';

export interface JsonSource {
  text(): string;
  /** What `integers.ts` has parsed from the text. */
  exact?: unknown;
}

/** Where a value is. A root has no parent, and its key names the part of the request. */
export interface Place {
  parent: Place | undefined;
  key: Key;
  /** Only on a root: what judges it. */
  schema?: Schema;
  /** Set if the value here, or what a pipe has made of it, was parsed from JSON. */
  json?: JsonSource | undefined;
  /** Set below a union or an intersection, whose options come to the same places again. */
  slot?: Key;
  /** The places below this one that lead to a memo. Most have one, which then needs no map. */
  children?: Place | Map<Key | undefined, Place> | undefined;
  /** The latest of the results that `memo.ts` has kept here. */
  memo?: unknown;
}

export function rootPlace(key: Key, schema: Schema, jsonText: (() => string) | undefined): Place {
  return { parent: undefined, key, schema, json: jsonText && { text: jsonText } };
}

/** The place that an earlier option has kept at this slot, or a new one. A set's items have slots, but all the same key. */
export function sharedPlace(parent: Place, key: Key, slot: Key = key): Place {
  return keptChild(parent, slot) ?? { parent, key, slot, children: undefined, memo: undefined };
}

function keptChild({ children }: Place, slot: Key): Place | undefined {
  if (children instanceof Map) return children.get(slot);
  return children?.slot === slot ? children : undefined;
}

/** The one place that every option finds here from now on. Only a place with a memo is kept, since a body may have 100,000. */
export function keptPlace(place: Place): Place {
  const { slot } = place;
  if (slot === undefined || !place.parent || keptChild(place.parent, slot) === place) return place;
  // The sides of an intersection may wait side by side, each with a new place of its own.
  const parent = keptPlace(place.parent);
  const earlier = keptChild(parent, slot);
  if (earlier) return earlier;

  const { children } = parent;
  if (children instanceof Map) children.set(slot, place);
  else parent.children = children ? new Map([children, place].map((child) => [child.slot, child])) : place;
  return place;
}

export function pathOf(place: Place): Key[] {
  const path: Key[] = [];
  for (let at = place; at.parent; at = at.parent) path.push(at.key);
  return path.reverse();
}

export function rootOf(place: Place): Key {
  return place.parent ? rootOf(place.parent) : place.key;
}

/** A key of a map may be anything, and an item of a set has none. */
export function keyOf(key: unknown): Key {
  return typeof key === 'number' || typeof key === 'string' ? key : '';
}
