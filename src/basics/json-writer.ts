// Writes a value as JSON, whole or not at all.
import { isThenable } from './promises.ts';
import { isError, isPlainObject, tagOf } from './values.ts';

/**
 * A `Set` is an array, a `Map` an object, and `undefined` is `null`. A bigint is decimal text, or its bare digits.
 * It throws for what JSON would lose, such as a promise or `NaN`, and names the place.
 */
export function toJson(data: unknown, hasBareBigints = false): string {
  // A replacer makes `JSON.stringify` several times slower than this look beforehand.
  const json: string | undefined = isWrittenWhole(data, MAX_LOOK_DEPTH)
    ? JSON.stringify(data ?? null)
    : JSON.stringify(data, replacer(hasBareBigints));
  if (json === undefined) throw new TypeError(`A ${typeof data} cannot be sent as JSON.`);
  return json;
}

/** Ends the look at a value that holds itself. What lies deeper is left to the replacer. */
const MAX_LOOK_DEPTH = 32;

/** Whether `JSON.stringify` alone writes all of the value. */
function isWrittenWhole(value: unknown, levelsLeft: number): boolean {
  if (typeof value === 'number') return Number.isFinite(value);
  // A function may be a `toJSON`.
  if (typeof value !== 'object') return typeof value !== 'bigint' && typeof value !== 'function';
  if (value === null) return true;
  if (levelsLeft === 0) return false;
  if (Array.isArray(value) && !('toJSON' in value)) {
    for (let index = 0; index < value.length; index++) if (!isWrittenWhole(value[index], levelsLeft - 1)) return false;
    return true;
  }
  if (value.constructor !== Object) {
    if ('toJSON' in value) return value instanceof Date && !Number.isNaN(value.getTime());
    if (lostKindOf(value)) return false;
  }
  for (const key in value) {
    const member: unknown = value[key as keyof typeof value];
    // This sees every member of every result, so the usual kinds cost no call.
    const isUsual = typeof member === 'string' || typeof member === 'boolean' || Number.isFinite(member);
    if (!isUsual && !isWrittenWhole(member, levelsLeft - 1)) return false;
  }
  return true;
}

/** Whether the value may be a file, a stream or another thing than data. Most results are told apart at one look. */
export function mayBeOpaque(value: unknown): value is object {
  if (typeof value !== 'object' || value === null || Array.isArray(value)) return false;
  return Object.getPrototypeOf(value) !== Object.prototype || Symbol.asyncIterator in value;
}

/** Node has this, though the types of ES2024 do not. */
type WithRawJson = JSON & { rawJSON(text: string): object };

/** Where an object stands in the data. */
interface Place {
  path: string;
  /** It is an instance of a class, or below one. A map there may be data, or a private cache that must stay out. */
  isInAClass: boolean;
}

function replacer(hasBareBigints: boolean): (this: Record<string, unknown>, key: string, value: unknown) => unknown {
  const places = new WeakMap<object, Place>();

  return function replace(key, value) {
    const parent = places.get(this);
    const pathHere = (): string => (!parent ? 'result' : parent.path + (Array.isArray(this) ? `[${key}]` : `.${key}`));
    const refuse = (kind: string): never => {
      throw new TypeError(`${pathHere()} (${kind}) cannot be sent as JSON.`);
    };
    // `toJSON` has run already. That of an HTTP client's error gives its request, with the credentials.
    const given = this[key];
    if (isError(given)) refuse('Error');
    if (value === null && given instanceof Date) refuse('Invalid Date');
    if (typeof value === 'number' && !Number.isFinite(value)) refuse(String(value));
    if (typeof value === 'bigint') return hasBareBigints ? (JSON as WithRawJson).rawJSON(String(value)) : String(value);
    if (typeof value !== 'object' || value === null) return value;

    const isCollection = (isSet(value) || isMap(value)) && (!parent?.isInAClass || value.size === 0);
    const written = !isCollection ? value : isSet(value) ? [...value] : mapAsJson(value);
    const lost = lostKindOf(written);
    if (lost) refuse(lost);
    const isInAClass = parent?.isInAClass || !(Array.isArray(written) || isPlainObject(written));
    places.set(written, { path: pathHere(), isInAClass });
    return written;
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

export function isSet(value: object): value is Set<unknown> {
  return tagOf(value) === 'Set';
}

export function isMap(value: object): value is Map<unknown, unknown> {
  return tagOf(value) === 'Map';
}

/** The built-in kinds whose content is not in their own keys, and what `respond` gives, which is no data. */
const OPAQUE_TAG =
  /^(Map|Set|RegExp|Weak\w+|(Shared)?ArrayBuffer|DataView|Blob|File|FormData|Headers|Request|Response|URLSearchParams|Reply)$/;

/** The kind of an object whose content JSON would lose, such as a stream. `undefined` for any other. */
export function lostKindOf(value: object): string | undefined {
  if (Symbol.asyncIterator in value) return 'stream';
  if (Array.isArray(value) || isPlainObject(value)) return undefined;
  if (Symbol.iterator in value && 'next' in value) return 'iterator';
  if (isError(value)) return 'Error';
  if (isThenable(value)) return 'Promise';
  if (OPAQUE_TAG.test(tagOf(value))) return tagOf(value);
  return hidesItsState(value) ? 'class with only getters' : undefined;
}

/** An instance with no key of its own, whose class offers getters: its state is in private fields. */
function hidesItsState(instance: object): boolean {
  if (Object.keys(instance).length > 0 || tagOf(instance) !== 'Object') return false;
  return Object.values(Object.getOwnPropertyDescriptors(Object.getPrototypeOf(instance))).some(({ get }) => get);
}
