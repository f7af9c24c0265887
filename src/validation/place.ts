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
  /** Kept only below a union or an intersection, whose options come to the same places again. */
  children?: Record<Key, Place> | undefined;
  /** The latest of the results that `memo.ts` has kept here. */
  memo?: unknown;
}

export function rootPlace(key: Key, schema: Schema, jsonText: (() => string) | undefined): Place {
  return { parent: undefined, key, schema, json: jsonText && { text: jsonText } };
}

/** The same place for every option that comes to this slot. A set's items have slots, but all the same key. */
export function sharedPlace(parent: Place, key: Key, slot: Key = key): Place {
  parent.children ??= {};
  const { children } = parent;
  const place = Object.hasOwn(children, slot)
    ? (children[slot] as Place)
    : { parent, key, children: undefined, memo: undefined };
  children[slot] = place;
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
