// The one walk: a schema → its check, with one case for each kind. Leaves and actions run their own code.
import { cached } from '../basics/cache.ts';
import { coreOf, is, type Schema } from '../schema/form.ts';
import { refuseForeign } from '../schema/standard.ts';
import { isWrapper } from '../schema/wrappers.ts';
import { buildUnion, buildVariant } from './choices.ts';
import { accelerated } from './compiled.ts';
import { converterFor } from './conversion.ts';
import { withExactIntegers } from './integers.ts';
import { buildIntersect } from './intersect.ts';
import { buildLazy } from './lazy.ts';
import { buildLeaf, buildWrapper } from './leaves.ts';
import { buildCollection, buildList } from './lists.ts';
import { buildObject } from './objects.ts';
import { buildOptional, buildRequired } from './optional.ts';
import type { Check } from './outcome.ts';
import { buildPipe } from './pipes.ts';
import { type Reading, shared } from './reading.ts';

const checks = new WeakMap<Reading, WeakMap<Schema, Check>>();

/** Each schema is built once for each reading, which must be `shared`. */
export function build(schema: Schema, reading: Reading): Check {
  const built = cached(checks, reading, () => new WeakMap<Schema, Check>());
  return cached(built, schema, () => {
    refuseForeign(schema);
    const mayBePart = reading.from === 'text' && reading.part === 'body';
    if (isWrapper(schema)) {
      const check = buildWrapper(schema, reading);
      return mayBePart ? retyping(check, schema, [schema, coreOf(schema)], reading) : check;
    }
    const own = converting(schema, reading);
    const check = gainsByCompiling(schema) ? accelerated(own, schema, reading, build) : own;
    return mayBePart && !schema.pipe ? retyping(check, schema, [schema], reading) : check;
  });
}

/** The objects in a list are compiled one by one, so that an error in a late one has no earlier one checked again. */
function gainsByCompiling(schema: Schema): boolean {
  return is(schema, 'object') || (is(schema, 'array') && !is(schema.item, 'object'));
}

function converting(schema: Schema, reading: Reading): Check {
  const check = buildKind(schema, reading);
  const convert = converterFor(schema, reading);
  return convert ? (input, scope) => check(convert(input), scope) : check;
}

function buildKind(schema: Schema, reading: Reading): Check {
  if (is(schema, 'pipe')) return buildPipe(schema, reading, build);
  if (is(schema, 'optional')) return buildOptional(schema, reading, build);
  if (is(schema, 'required')) return buildRequired(schema, reading, build);
  if (is(schema, 'object', 'record')) return buildObject(schema, reading, build);
  if (is(schema, 'array', 'tuple')) return buildList(schema, reading, build);
  if (is(schema, 'map', 'set')) return buildCollection(schema, reading, build);
  if (is(schema, 'union')) return buildUnion(schema, reading, build);
  if (is(schema, 'variant')) return buildVariant(schema, reading, build);
  if (is(schema, 'intersect')) return buildIntersect(schema, reading, build);
  if (is(schema, 'lazy')) return buildLazy(schema, reading, build);
  return buildLeaf(schema, reading);
}

/** A part of a multipart body that has a type of its own may be wanted as a file, or as JSON, by one of the `layers`. */
function retyping(check: Check, schema: Schema, layers: Schema[], reading: Reading): Check {
  return (input, scope) => {
    const { retype } = scope.run;
    const part = retype && layers.map((layer) => retype(layer, input)).find(Boolean);
    if (!part?.jsonText) return check(part ? part.value : input, scope);
    const asJson = build(schema, shared({ ...reading, from: 'json' }));
    return asJson(withExactIntegers(part.value, part.jsonText, schema), scope);
  };
}
