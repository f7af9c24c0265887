// Writes a result as JSON, with the values that `JSON.stringify` alone would lose or refuse.
import { isPlainObject } from './values.ts';

/** Told the kind of a value that cannot be written whole, such as `Promise`. */
export type OnLoss = (kind: string) => void;

/** A `Set` is an array, a `Map` an object, a bigint decimal text, and `undefined` is `null`. */
export function toJson(data: unknown, onLoss?: OnLoss): string {
  // A replacer makes `JSON.stringify` several times slower than this look beforehand.
  const json: string | undefined = isOrdinary(data, MAX_LOOK_DEPTH)
    ? JSON.stringify(data ?? null)
    : JSON.stringify(data, replacer(onLoss ?? (() => {})));
  if (json === undefined) throw new TypeError(`A ${typeof data} cannot be sent as JSON.`);
  return json;
}

/** Ends the look at a value that holds itself. What lies deeper is left to the replacer. */
const MAX_LOOK_DEPTH = 32;

/** Whether `JSON.stringify` alone writes all of the value. */
function isOrdinary(value: unknown, levelsLeft: number): boolean {
  if (typeof value !== 'object') return typeof value === 'number' ? Number.isFinite(value) : typeof value !== 'bigint';
  if (value === null) return true;
  if (levelsLeft === 0) return false;
  if ('toJSON' in value) return value instanceof Date && !Number.isNaN(value.getTime());
  if (Array.isArray(value)) {
    for (let index = 0; index < value.length; index++) if (!isOrdinary(value[index], levelsLeft - 1)) return false;
    return true;
  }
  if (Object.getPrototypeOf(value) !== Object.prototype && (isSet(value) || lostKindOf(value))) return false;
  for (const key in value) {
    const member: unknown = value[key as keyof typeof value];
    // This sees every member of every result, so the usual kinds cost no call.
    const isUsual = typeof member === 'string' || typeof member === 'boolean' || Number.isFinite(member);
    if (!isUsual && !isOrdinary(member, levelsLeft - 1)) return false;
  }
  return true;
}

/** The kind of an instance whose content JSON would lose. */
export function lostKindOf(value: object): string | undefined {
  if (Array.isArray(value) || isPlainObject(value)) return undefined;
  return opaqueKindOf(value) ?? (hidesItsState(value) ? 'class with only getters' : undefined);
}

/** Whether the value may be a file, a stream or another thing than data. Most results are told apart at one look. */
export function mayBeOpaque(value: unknown): value is object {
  if (typeof value !== 'object' || value === null || Array.isArray(value)) return false;
  return Object.getPrototypeOf(value) !== Object.prototype || Symbol.asyncIterator in value || Symbol.iterator in value;
}

function replacer(onLoss: OnLoss): (this: Record<string, unknown>, key: string, value: unknown) => unknown {
  /** An instance of a class, and all below it. A map there may be a private cache, which must stay out. */
  const belowAClass = new WeakSet<object>();

  return function replace(key, value) {
    if (typeof value === 'bigint') return String(value);
    if (typeof value === 'number' && !Number.isFinite(value)) onLoss(String(value));
    if (value === null && this[key] instanceof Date) onLoss('Invalid Date');
    if (typeof value !== 'object' || value === null) return value;

    const isPrivate = belowAClass.has(this);
    if (!isPrivate && isSet(value)) return [...value];
    if (!isPrivate && isMap(value)) return mapAsJson(value);

    const isInstance = !Array.isArray(value) && !isPlainObject(value);
    const lost = lostKindOf(value);
    if (lost) onLoss(lost);
    // The same object may be met again by another way.
    if (isPrivate || isInstance) belowAClass.add(value);
    else belowAClass.delete(value);
    return value;
  };
}

/** An object, or a list of pairs if some key has no text of its own. */
export function mapAsJson(map: Map<unknown, unknown>): object {
  const entries = [...map].map(([key, value]) => [keyAsText(key), value] as const);
  const names = new Set(entries.map(([name]) => name));
  return names.size === map.size && !names.has(undefined) ? Object.fromEntries(entries) : [...map];
}

function keyAsText(key: unknown): string | undefined {
  if (key instanceof Date) return key.toJSON();
  return typeof key === 'object' && key !== null ? undefined : String(key);
}

/** Told by their tags, since a value may come from another realm, as `structuredClone` gives them under Jest. */
export function isSet(value: object): value is Set<unknown> {
  return tagOf(value) === 'Set';
}

export function isMap(value: object): value is Map<unknown, unknown> {
  return tagOf(value) === 'Map';
}

/** The built-in kinds whose content is not in their own keys, and what `respond` gives, which is no data. */
const OPAQUE_TAG =
  /^(Error|RegExp|Promise|Weak\w+|(Shared)?ArrayBuffer|DataView|Blob|File|FormData|Headers|Request|Response|URLSearchParams|Reply)$/;

/** The kind of an object whose content JSON does not see, such as a stream. `undefined` for any other. */
export function opaqueKindOf(value: object): string | undefined {
  if (isMap(value) || isSet(value)) return value.size > 0 ? tagOf(value) : undefined;
  if (Symbol.asyncIterator in value) return 'stream';
  if (Symbol.iterator in value && 'next' in value) return 'iterator';
  return OPAQUE_TAG.test(tagOf(value)) ? tagOf(value) : undefined;
}

export function tagOf(value: unknown): string {
  return Object.prototype.toString.call(value).slice('[object '.length, -1);
}

/** An instance with no key of its own, whose class offers getters: its state is in private fields. */
function hidesItsState(instance: object): boolean {
  if (Object.keys(instance).length > 0 || tagOf(instance) !== 'Object') return false;
  return Object.values(Object.getOwnPropertyDescriptors(Object.getPrototypeOf(instance))).some(({ get }) => get);
}
