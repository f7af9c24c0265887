// Remembers which model each rebuilt schema was made from, so that OpenAPI can name it.
import type { Schema } from '../schema/types.ts';

export interface Origin {
  model: Schema;
  /** The groups that were named. */
  groups: readonly string[];
  /** It stands where objects become partial. */
  partial: boolean;
}

const origins = new WeakMap<Schema, Origin>();

export function originOf(schema: Schema): Origin | undefined {
  return origins.get(schema);
}

/** The first origin stays: a `g.field` resolves to what its branch was rebuilt as. */
export function noteOrigin(rebuilt: Schema, origin: Origin): void {
  if (rebuilt !== origin.model && origin.model.kind !== 'field' && !origins.has(rebuilt)) origins.set(rebuilt, origin);
}

/** A copy has the very origin of what it copies. */
export function noteCopy(copy: Schema, of: Schema): Schema {
  origins.set(copy, origins.get(of) ?? { model: of, groups: [], partial: false });
  return copy;
}
