/** How a value reached us, which decides what is converted for its schema. */
export interface Reading {
  /**
   * `text` is a query, a form and the like. A `value` comes from a program, and is never converted. A `result` is a
   * value that will be sent as JSON.
   */
  from: 'value' | 'result' | 'json' | 'text';
  /** Where text is written otherwise than in a query: a list with commas, or a checkbox with a hidden twin. */
  part?: 'path' | 'headers' | 'body' | undefined;
  blankAsAbsent?: boolean | undefined;
  blankAsNull?: boolean | undefined;
  /** The zone of a time with no offset. The run's config names it too, for the date rules. */
  timeZone?: string | undefined;
  /** How many items a `commaList` may have, if not as many as `limits.fields` allows by default. */
  maxItems?: number | undefined;
  /** The handler reads the raw text too, where it would find even a `null` in a field that its group lacks. */
  raw?: boolean | undefined;
  /** Nothing is converted, but the value came from text, so a key may still be spelt like `user[role]`. */
  flatKeys?: boolean | undefined;
  /** Nothing is converted, except in the JSON that a pipe parses from a default, which can spell a date in no other way. */
  isDefault?: boolean | undefined;
  /** The nodes only prepare a value for an opaque schema: see `opaque.ts`. */
  rehearsal?: boolean | undefined;
}

export const AS_IS: Reading = { from: 'value' };

/** For what no client has sent: a default, or what a pipe has made. Also for a record's key. */
export function unconverted({ from, raw, rehearsal, timeZone }: Reading): Reading {
  return { from: from === 'result' ? from : 'value', raw, rehearsal, timeZone };
}

/** The same text for any two readings that mean the same. */
export function nameOfReading(reading: Reading): string {
  return Object.entries(reading)
    .filter(([, setting]) => setting)
    .sort()
    .join();
}
