// Nearly all JSON is ordinary: it is not too deep, and has neither a long number nor a key that may reach a prototype.

/** For JSON that has no limit of its own. */
export const MAX_DEPTH = 1000;

export function isOrdinary(value: unknown, levelsLeft: number): boolean {
  if (typeof value !== 'object') return typeof value !== 'number' || Math.abs(value) <= Number.MAX_SAFE_INTEGER;
  // An earlier middleware may have put a file's bytes here.
  if (value === null || ArrayBuffer.isView(value)) return true;
  if (levelsLeft === 0) return false;
  if (Array.isArray(value)) {
    for (let index = 0; index < value.length; index++) if (!isOrdinary(value[index], levelsLeft - 1)) return false;
    return true;
  }
  for (const key in value) {
    const member: unknown = value[key as keyof typeof value];
    if (key === '__proto__' || key === 'prototype') return false;
    // This sees every value of a body, so the most usual kind costs no call.
    if (typeof member !== 'string' && !isOrdinary(member, levelsLeft - 1)) return false;
  }
  return true;
}
