// DynamoDB's attribute values as plain values. AWS's own `unmarshall` rounds a long decimal, and leaves the base64 of
// a stream's bytes as text.

import type { AttributeValue } from 'aws-lambda';
import { malformed } from '../problems/builtin.ts';
import { Problem } from '../problems/problem.ts';

export type Image = Record<string, AttributeValue>;

export function unmarshall(image: Image): Record<string, unknown> {
  const item: Record<string, unknown> = {};
  for (const [name, attribute] of Object.entries(image)) {
    if (name === '__proto__') throw malformed('key', { key: name });
    item[name] = plainValueOf(attribute ?? {});
  }
  return item;
}

function plainValueOf(attribute: AttributeValue): unknown {
  if (attribute.S !== undefined) return attribute.S;
  if (attribute.N !== undefined) return numberOf(attribute.N);
  if (attribute.BOOL !== undefined) return attribute.BOOL;
  if (attribute.NULL !== undefined) return null;
  if (attribute.M) return unmarshall(attribute.M);
  if (attribute.L) return attribute.L.map(plainValueOf);
  if (attribute.B !== undefined) return bytesOf(attribute.B);
  if (attribute.SS) return new Set(attribute.SS);
  if (attribute.NS) return new Set(attribute.NS.map(numberOf));
  if (attribute.BS) return new Set(attribute.BS.map(bytesOf));
  throw new Problem(400, "The image holds something that is not one of DynamoDB's attribute values.");
}

function bytesOf(base64: string): Buffer {
  return Buffer.from(base64, 'base64');
}

/** Any decimal with this many digits survives being a number. */
const SAFE_DIGITS = 15;

/** A number has up to 38 digits. An integer beyond 2⁵³ is a bigint, and a decimal that would lose digits stays text. */
function numberOf(text: string): number | bigint | string {
  const number = Number(text);
  if (text.length <= SAFE_DIGITS && Math.abs(number) <= Number.MAX_SAFE_INTEGER) return number;
  if (/^-?\d+$/.test(text)) return Number.isSafeInteger(number) ? number : BigInt(text);
  return significantDigits(text) === significantDigits(String(number)) ? number : text;
}

function significantDigits(text: string): string {
  return text.replace(/e.*|\D/gi, '').replace(/^0+|0+$/g, '');
}
