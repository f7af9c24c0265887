// What a partial group does: a key that is not sent stays out, and a `null` stays `null`.
import { peek } from '../schema/children.ts';
import { coreOf, visibleOf } from '../schema/questions.ts';
import type { Schema } from '../schema/types.ts';
import { allowing, rewrite } from '../schema/write.ts';
import { runForValibot } from '../validation/bridge.ts';

/** Whether the objects right inside this container become partial too. Array items and a union's options stay whole. */
export function passesOnPartial({ kind }: Schema): boolean {
  return kind === 'object' || kind === 'record' || kind === 'intersect';
}

/** A lazy schema may stand for a record of itself, in which no object ever comes. */
const MAX_LAZIES = 3;

export function becomesPartial(schema: Schema | undefined, lazies = 0): boolean {
  const core = schema && !schema.resolved && coreOf(schema);
  if (!core || core.resolved) return false;
  if (core.kind === 'intersect') return core.options.some((side) => becomesPartial(side, lazies));
  if (core.kind === 'record') return becomesPartial(core.value, lazies);
  if (core.kind === 'lazy') return lazies < MAX_LAZIES && becomesPartial(peek(core), lazies + 1);
  return core.kind === 'object';
}

/** Whether a partial group would change more of the schema than a default of its own. */
export function changesInsideWhenPartial(schema: Schema): boolean {
  const core = coreOf(schema);
  return (
    becomesPartial(schema) || (core.kind === 'record' && !schema.resolved && withoutDefault(core.value) !== core.value)
  );
}

export function asOptional(bare: Schema): Schema {
  const staysOut = bare.mayBeMissing && bare.default === undefined && !bare.fallback;
  return staysOut ? bare : allowing(undefined, bare, runForValibot);
}

export function withoutDefault(schema: Schema): Schema {
  if (schema.resolved) return schema;
  // An opaque schema cannot be changed, but a wrapper can keep an empty value from reaching it.
  if (schema.kind === 'opaque') {
    return [null, undefined]
      .filter((empty) => fills(schema, empty))
      .reduce<Schema>((inner, empty) => allowing(empty, inner, runForValibot), schema);
  }
  // The steps of a pipe count on the default, so there only the wrapper above keeps it from being filled in.
  if (schema.kind !== 'optional' && schema.kind !== 'required') return schema;
  const inner = withoutDefault(schema.inner);
  if (inner === schema.inner && schema.default === undefined) return schema;
  return rewrite({ ...schema, inner, default: undefined }, runForValibot);
}

/** Whether the schema puts a default in the place of this empty value. */
function fills(outer: Schema, empty: null | undefined): boolean {
  const schema = visibleOf(outer);
  if (schema.kind !== 'optional') return false;
  const takesIt = empty === null ? schema.null : schema.undefined;
  return takesIt ? schema.default !== undefined : fills(schema.inner, empty);
}
