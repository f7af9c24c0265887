// A schema that takes any value as it is. Below a choice, it still loses the keys that the other options take.
import { unknown } from 'valibot';
import { isPlainObject, isRecord } from '../basics/values.ts';
import { readSchema } from '../schema/read.ts';
import type { Schema, SchemaOf } from '../schema/types.ts';
import { namedKeys, type Taken } from './taken.ts';

export const ANYTHING: Schema = readSchema(unknown());

// These only ever meet a value of their own kind, so they need no words for any other.
const OBJECT: Schema = { ...ANYTHING, kind: 'object', fields: new Map(), rest: 'keep', omitted: undefined };
const ARRAY: Schema = { ...ANYTHING, kind: 'array', item: ANYTHING, splitAtCommas: undefined };
const MAP: Schema = { ...ANYTHING, kind: 'map', key: ANYTHING, value: ANYTHING };
const SET: Schema = { ...ANYTHING, kind: 'set', item: ANYTHING };
const UNTOUCHED: Schema = { ...ANYTHING, name: 'untouched' };

/** Picks the container that goes one level into the value. */
export function sieveFor(taken: Taken): SchemaOf<'lazy'> {
  const watched = [...taken.keys.keys(), ...namedKeys(taken, 'names')];
  const open = (value: unknown): Schema => {
    if (Array.isArray(value)) return value.length > 0 ? ARRAY : UNTOUCHED;
    if (value instanceof Map) return MAP;
    if (value instanceof Set) return SET;
    if (isPlainObject(value)) return Object.keys(value).length > 0 ? OBJECT : UNTOUCHED;
    // An instance becomes a plain object, so it is left alone unless it has something to lose.
    return isRecord(value) && watched.some((key) => Object.hasOwn(value, key)) ? OBJECT : UNTOUCHED;
  };
  return { ...ANYTHING, kind: 'lazy', getter: open, open, readsInput: true, mayOmit: false };
}
