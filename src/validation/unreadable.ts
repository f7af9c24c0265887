// Names the cause when a schema refuses what a client sent as text.

import { isLeaf, valuesOf } from '../schema/questions.ts';
import type { Schema } from '../schema/types.ts';
import { canRead } from './conversion.ts';
import { isUnsafe } from './integers.ts';
import type { Failure, Outcome, Reason } from './outcome.ts';
import type { Reading } from './reading.ts';
import { readClockTime } from './time-zone.ts';

export function explainText(outcome: Outcome, schema: Schema, { from }: Reading): Outcome {
  const failure = outcome.failures?.[0];
  if (failure && (from === 'json' || from === 'text') && lacksOffset(failure, schema)) failure.reason = 'no_offset';
  else if (failure && from === 'text' && schema.kind === 'leaf')
    failure.reason = reasonFor(failure, schema) ?? failure.reason;
  return outcome;
}

function lacksOffset({ issue: { input } }: Failure, schema: Schema): boolean {
  return isLeaf(schema, 'date') && typeof input === 'string' && readClockTime(input) !== undefined;
}

function reasonFor({ issue: { input }, place }: Failure, schema: Schema): Reason | undefined {
  if (Array.isArray(input)) return 'repeated';
  if (typeof input !== 'string') return undefined;
  if (typeof place.key === 'number' && isJoinedList(input, schema)) return 'joined';
  if (schema.name === 'number' && /^[+-]?\d+$/.test(input) && isUnsafe(Number(input))) return 'unsafe_integer';
  return isUnreadable(input, schema) ? 'unreadable' : undefined;
}

/** An item such as `4,5`, of which the schema would take the first piece. */
function isJoinedList(text: string, schema: Schema): boolean {
  const comma = text.indexOf(',');
  const first = text.slice(0, comma).trim();
  return comma > 0 && (valuesOf(schema)?.some((value) => String(value) === first) ?? canRead(first, schema.name));
}

/** For a list of numbers, `7` is merely not on it, but `abc` is of the wrong type. */
function isUnreadable(text: string, schema: Schema): boolean {
  return valuesOf(schema)?.every((value) => typeof value !== 'string' && !canRead(text, typeof value)) ?? false;
}
