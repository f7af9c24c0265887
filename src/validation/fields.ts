// Whether an object has a field, and the error if it has not.
import { issueOf, NO_MESSAGE } from '../schema/issues.ts';
import { coreOf, takesAnything } from '../schema/questions.ts';
import { runNow } from '../schema/run.ts';
import type { Schema } from '../schema/types.ts';
import type { Outcome } from './outcome.ts';
import type { Place } from './place.ts';
import type { Scope } from './scope.ts';
import type { Field, Node } from './types.ts';

export function has(input: Record<string, unknown>, { key, mustOwn }: Field): boolean {
  return mustOwn ? Object.hasOwn(input, key) : key in input;
}

/** valibot's issue for a missing key, but with the message that is written on the field's own schema. */
export function missing(owner: Schema, field: Node, key: string, place: Place, scope: Scope): Outcome {
  const message = field.reading.rehearsal ? undefined : messageOf(field.schema);
  const checker = message === owner.message ? owner : { ...owner, message };
  const issue = issueOf(checker, scope.run.options.config, { label: 'key', input: undefined, expected: `"${key}"` });
  scope.errorsLeft--;
  const failure = { place: { parent: place, key }, issue, checker, reason: 'required' as const };
  return { value: undefined, failures: [failure], untyped: true };
}

function messageOf(schema: Schema): unknown {
  if (schema.message !== undefined) return schema.message;
  if (schema.kind === 'pipe') return messageOf(schema.first);
  if (schema.kind === 'optional' || schema.kind === 'required') return messageOf(schema.inner);
  // What `v.message` was given can only be learnt by making its schema fail, which is safe if that runs no callback.
  if (schema.async || !refusesAtOnce(schema)) return undefined;
  return runNow(schema, { value: undefined }, { message: NO_MESSAGE }).issues?.[0]?.message || undefined;
}

function refusesAtOnce(schema: Schema): boolean {
  const core = coreOf(schema);
  // The name differs if an `optional` or its kin lies between the two.
  if (core.name !== schema.name || (schema.kind === 'opaque' && schema.unfamiliar)) return false;
  return core.kind === 'object' || core.kind === 'array' || (core.kind === 'leaf' && !takesAnything(core));
}
