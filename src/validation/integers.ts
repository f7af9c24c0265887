// `JSON.parse` rounds an integer beyond 2⁵³. When a schema reads one as a number or a bigint, its digits are looked up in
// the text, so that an id never arrives as another id.
import { parseByTokens } from '../basics/json-parser.ts';
import { isContainer } from '../basics/values.ts';
import { isLeaf, valuesOf } from '../schema/questions.ts';
import type { Key, Schema } from '../schema/types.ts';
import type { JsonSource, Place } from './place.ts';
import type { Reading } from './reading.ts';

/** What a leaf wants of a long integer. */
export type IntegerType = 'number' | 'bigint';

export function integerTypeOf(schema: Schema): IntegerType | undefined {
  const values = valuesOf(schema) ?? [];
  if (isLeaf(schema, 'bigint') || values.some((value) => typeof value === 'bigint')) return 'bigint';
  return isLeaf(schema, 'number') || values.some(isUnsafe) ? 'number' : undefined;
}

export function isUnsafe(value: unknown): value is number {
  return typeof value === 'number' && Math.abs(value) > Number.MAX_SAFE_INTEGER;
}

/** A bigint, if the leaf wants one or the number has lost digits. A leaf that wants a number then refuses it. */
export function exactInteger(value: number, wanted: IntegerType, place: Place, { from }: Reading): number | bigint {
  const sent = sentAt(place, []);
  if (typeof sent === 'bigint' && Number(sent) === value) {
    const isIntact = significantDigits(String(sent)) === significantDigits(value.toExponential());
    return isIntact && (wanted === 'number' || from !== 'json') ? value : sent;
  }
  const isLost = sent === undefined && from === 'json' && wanted === 'number' && looksRounded(value);
  return isLost ? BigInt(value) : value;
}

/** From here on, programs write a number with an exponent, and mean no exact integer. */
const EXPONENT_FROM = 1e21;

/** Any decimal with this many digits survives being a number. */
const SAFE_DIGITS = 15;

/** For JSON that Lambda or a middleware has parsed, whose text is gone. */
function looksRounded(value: number): boolean {
  return Math.abs(value) < EXPONENT_FROM && significantDigits(value.toExponential()).length > SAFE_DIGITS;
}

function significantDigits(text: string): string {
  return text.replace(/e.*|\D/g, '').replace(/0+$/, '');
}

/** The value at a place in the nearest JSON text above it, with each long integer as a bigint. */
function sentAt(place: Place | undefined, keysUpwards: Key[]): unknown {
  if (!place) return undefined;
  if (!place.json) {
    keysUpwards.push(place.key);
    return sentAt(place.parent, keysUpwards);
  }
  return keysUpwards.reduceRight(
    (value, key) => (isContainer(value) ? Reflect.get(value, key) : undefined),
    exactly(place.json),
  );
}

/** The second parse is slow, so it waits until a long integer is met. */
function exactly(json: JsonSource): unknown {
  if ('exact' in json) return json.exact;
  try {
    json.exact = parseByTokens(json.text(), exactNumber);
  } catch {
    // The number is not from this text: it may be a default for a blank body.
    json.exact = undefined;
  }
  return json.exact;
}

function exactNumber(written: string): number | bigint {
  const number = Number(written);
  const digits = isUnsafe(number) && Number.isFinite(number) && /^(-?\d+)(?:\.0+)?$/.exec(written)?.[1];
  return digits ? BigInt(digits) : number;
}
