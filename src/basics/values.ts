/** An object with keys: neither `null` nor an array. */
export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** An object that a literal, `JSON.parse` or `Object.create(null)` has made. A key named `constructor` does not hide that. */
export function isPlainObject(value: unknown): value is Record<string, unknown> {
  if (!isRecord(value)) return false;
  const prototype = Object.getPrototypeOf(value);
  // Under Jest, Node's own objects have the `Object.prototype` of another realm.
  return prototype === Object.prototype || prototype === null || Object.getPrototypeOf(prototype) === null;
}

/** An object or an array. */
export function isContainer(value: unknown): value is object {
  return typeof value === 'object' && value !== null;
}

/** Such as `Map`. Unlike `instanceof`, it also knows a value from another realm, as Node's own are under Jest. */
export function tagOf(value: unknown): string {
  return Object.prototype.toString.call(value).slice('[object '.length, -1);
}

export function isError(value: unknown): value is Error {
  return value instanceof Error || (isRecord(value) && !isPlainObject(value) && tagOf(value) === 'Error');
}

/** Any value as something whose members can be read, and then have to be checked. `null` and `undefined` have none. */
export function membersOf(value: unknown): Record<PropertyKey, unknown> {
  return Object(value);
}
