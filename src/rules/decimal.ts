// Decimal numbers as digits, so that 19.99 has two fraction digits and text of any length compares exactly.

export type Numeric = number | bigint | string;

/** The value is `sign × 0.digits × 10^point`. The digits neither start nor end with 0; zero has none. */
export interface Decimal {
  sign: number;
  digits: string;
  point: number;
}

/** A number is read as the shortest text that stands for it. Only a number may have an exponent. */
export function decimalOf(value: Numeric): Decimal | undefined {
  const [, sign, integer = '', fraction = '', exponent] =
    /^([+-]?)(\d*)(?:\.(\d+))?(?:e([+-]\d+))?$/.exec(String(value)) ?? [];
  if (integer + fraction === '' || (exponent && typeof value === 'string')) return undefined;
  const all = integer + fraction;
  const start = all.search(/[1-9]/);
  if (start < 0) return { sign: 0, digits: '', point: 0 };
  let end = all.length;
  while (all[end - 1] === '0') end--;
  return {
    sign: sign === '-' ? -1 : 1,
    digits: all.slice(start, end),
    point: integer.length - start + Number(exponent ?? 0),
  };
}

/** Negative, zero or positive, as `a` is less than, equal to or greater than `b`. */
export function compare(a: Decimal, b: Decimal): number {
  if (a.sign !== b.sign) return a.sign - b.sign;
  return a.sign * (a.point - b.point || Number(a.digits > b.digits) - Number(a.digits < b.digits));
}
