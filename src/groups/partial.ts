// What a partial group does: a key that is not sent stays out, and a `null` stays `null`.
import { type GenericSchema, nullable, optional } from 'valibot';
import { mistake } from '../basics/mistake.ts';
import { isRecord, membersOf } from '../basics/values.ts';
import { coreOf, formOf, is, isEmptyFor, mayBeMissing, type Schema } from '../schema/form.ts';
import { peek } from '../schema/nested.ts';
import { isWrapper } from '../schema/wrappers.ts';
import { rebuilt } from './run.ts';

/** Whether it is, or starts with, the result of `g.resolve` or `g.view`, which another group leaves alone. */
export function isResolved(schema: Schema): boolean {
  return '~resolved' in schema;
}

/** A lazy schema may stand for a record of itself, in which no object ever comes. */
const MAX_LAZIES = 3;

export function becomesPartial(schema: Schema | undefined, lazies = 0): boolean {
  const core = schema && !isResolved(schema) && coreOf(schema);
  if (!core || isResolved(core)) return false;
  if (is(core, 'intersect')) return core.options.some((side) => becomesPartial(side, lazies));
  if (is(core, 'record')) return becomesPartial(core.value, lazies);
  if (is(core, 'lazy')) return lazies < MAX_LAZIES && becomesPartial(peek(core), lazies + 1);
  return is(core, 'object');
}

function around(wrap: (inner: GenericSchema) => object, inner: Schema): Schema {
  return rebuilt(formOf(wrap(inner as object as GenericSchema)), {});
}

export function asOptional(bare: Schema): Schema {
  const staysOut = mayBeMissing(bare) && bare.default === undefined && !('fallback' in bare);
  return staysOut ? bare : around(optional, bare);
}

export function withoutDefault(schema: Schema): Schema {
  if (isResolved(schema) || !schema.wrapped) return schema;
  // A wrapper cannot be changed, but an empty value can be kept from reaching it.
  if (isWrapper(schema)) {
    const takesNull = fills(schema, null) ? around(nullable, schema) : schema;
    return fills(schema, undefined) ? around(optional, takesNull) : takesNull;
  }
  // The steps of a pipe count on the default, so there only `asOptional` keeps it from being filled in.
  if (!is(schema, 'optional', 'required')) return schema;
  const wrapped = withoutDefault(schema.wrapped);
  if (wrapped === schema.wrapped && schema.default === undefined) return schema;
  return rebuilt(schema, { wrapped, default: undefined });
}

/** Whether the schema puts a default in the place of this empty value. */
function fills(schema: Schema | undefined, empty: null | undefined): boolean {
  if (!schema || !is(schema, 'optional')) return false;
  return isEmptyFor(schema, empty) ? schema.default !== undefined : fills(schema.wrapped, empty);
}

/** No group reaches into a schema of another library, so it must be partial as it is. */
export function checkForeignIsPartial({ '~standard': { vendor, validate } }: Schema, label: string): void {
  const result = validate({});
  if (result instanceof Promise) result.catch(() => {});
  const { issues, value } = membersOf(result);
  if (!issues && isRecord(value) && Object.values(value).every((each) => each === undefined)) return;
  throw mistake(
    `${label} is partial, but cannot change a body schema of ${vendor}. Give the contract one that takes {} at once and adds ` +
      'nothing to it: every key optional, and no defaults.',
  );
}
