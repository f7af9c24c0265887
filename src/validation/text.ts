// Strict readings of text. Each gives `undefined` for text that it cannot read exactly.

export function readNumber(text: string): number | undefined {
  if (!/^[+-]?(?:\d+(?:\.\d+)?|\.\d+)$/.test(text)) return undefined;
  const number = Number(text);
  return Math.abs(number) <= Number.MAX_SAFE_INTEGER ? number : undefined;
}

export function readBigint(text: string): bigint | undefined {
  // The cost of `BigInt` grows faster than its input.
  return /^[+-]?\d{1,1000}$/.test(text) ? BigInt(text) : undefined;
}

export function readBoolean(text: string): boolean | undefined {
  if (/^(?:true|1|on)$/i.test(text)) return true;
  return /^(?:false|0|off)$/i.test(text) ? false : undefined;
}

/** An ISO 8601 date, read as midnight UTC, or a timestamp with an offset. */
export function readDate(text: string): Date | undefined {
  const day = /^(\d{4}-\d\d-\d\d)(?:T\d\d:\d\d(?::\d\d(?:\.\d{1,9})?)?(?:Z|[+-]\d\d:?\d\d))?$/i.exec(text)?.[1];
  // `Date` turns February 31 into a day in March.
  if (!day || !new Date(day).toJSON()?.startsWith(day)) return undefined;
  const date = new Date(text);
  return Number.isNaN(date.getTime()) ? undefined : date;
}
