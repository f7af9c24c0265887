// Names the cause when a leaf refuses what a client sent as text.
import { valuesOf } from '../schema/questions.ts';
import type { Schema } from '../schema/types.ts';
import { canRead } from './conversion.ts';
import type { Outcome, Reason } from './outcome.ts';
import type { Reading } from './reading.ts';

export function explainText(outcome: Outcome, schema: Schema, { from }: Reading): Outcome {
  const failure = outcome.failures?.[0];
  if (failure && from === 'text' && schema.kind === 'leaf')
    failure.reason = reasonFor(outcome.value, schema) ?? failure.reason;
  return outcome;
}

function reasonFor(value: unknown, schema: Schema): Reason | undefined {
  if (Array.isArray(value)) return 'repeated';
  return typeof value === 'string' && isUnreadable(value, schema) ? 'unreadable' : undefined;
}

/** For a list of numbers, `7` is merely not on it, but `abc` is of the wrong type. */
function isUnreadable(text: string, schema: Schema): boolean {
  return valuesOf(schema)?.every((value) => typeof value !== 'string' && !canRead(text, typeof value)) ?? false;
}
