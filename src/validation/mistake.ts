/** An error for the programmer, never shown to a client. The message says what is wrong and what to write instead. */
export function mistake(message: string): TypeError {
  return new TypeError(`lambda-gate: ${message}`);
}

/** For each option, a test of its value and the words for what it takes. */
export type OptionTable = Record<string, readonly [test: (value: never) => unknown, wanted: string]>;

/** Types catch a misspelt or ill-formed option; this does the same for JavaScript, and for an object built elsewhere. */
export function checkOptions(where: string, options: unknown, table: OptionTable): true {
  if (!isRecord(options)) throw mistake(`${where} must be an object.`);
  for (const [name, value] of Object.entries(options)) {
    const option = Object.hasOwn(table, name) ? table[name] : undefined;
    if (!option) throw mistake(`unknown option "${name}" in ${where}. Use one of: ${Object.keys(table).join(', ')}.`);
    if (value !== undefined && !option[0](value as never)) throw mistake(`"${name}" in ${where} must be ${option[1]}.`);
  }
  return true;
}

/** An option that holds options of its own. */
export function membersOf(where: string, table: OptionTable): OptionTable[string] {
  return [(value: unknown) => checkOptions(where, value, table), 'an object'];
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

export const aBoolean = [(value: unknown) => typeof value === 'boolean', 'true or false'] as const;
export const aString = [(value: unknown) => typeof value === 'string', 'a string'] as const;
export const aFunction = [(value: unknown) => typeof value === 'function', 'a function'] as const;
export const anObject = [isRecord, 'an object'] as const;
export const aList = [Array.isArray, 'an array'] as const;
export const aCount = [(value: number) => value >= 1 && value === Math.floor(value), 'a whole number from 1'] as const;
export const aCode = [(value: unknown) => /^(number|string)$/.test(typeof value), 'a number or a string'] as const;
export const aSchema = [(value: { kind?: unknown } | null) => value?.kind === 'schema', 'a valibot schema'] as const;

export function aStatus(from: number, to: number): OptionTable[string] {
  return [(value: number) => Number.isInteger(value) && value >= from && value <= to, `a status from ${from} to ${to}`];
}
