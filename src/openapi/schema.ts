// A resolved valibot schema → JSON Schema for what travels. Leaves and rules go to `@valibot/to-json-schema`. Containers
// are walked here, since it knows neither groups nor what defaults and `JSON.stringify` do to a result.
import { isAction, titleIn } from '../schema/actions.ts';
import { peekEvenIfAsync } from '../schema/children.ts';
import { alternativesOf, isLeaf, omittedKeys, takesAnything, valuesOf, visibleOf } from '../schema/questions.ts';
import type { Rest, Schema, SchemaOf } from '../schema/types.ts';
import { freeName, refTo } from './components.ts';
import { type JsonSchema, noted, quoted } from './document.ts';
import { keepsType, pipeSchema, stepsOf } from './pipe.ts';
import { converted, wordsOfCustom } from './rules.ts';
import { standardSchema, standardTakesUndefined } from './standard.ts';
import type { View } from './view.ts';

/** A getter may build a new lazy schema on every call, so opening them needs an end. */
const MAX_NAMES = 200;

const NOTHING: JsonSchema = { not: {} };
const NULL: JsonSchema = { type: 'null' };
const TIMESTAMP: JsonSchema = { type: 'string', format: 'date-time' };
const DAY: JsonSchema = { type: 'string', format: 'date' };
const CLOCK_TIME: JsonSchema = {
  type: 'string',
  pattern: '^\\d{4}-\\d\\d-\\d\\d[T ]\\d\\d:\\d\\d(:\\d\\d(\\.\\d{1,9})?)?$',
};
const FILE: JsonSchema = { type: 'string', format: 'binary', contentMediaType: 'application/octet-stream' };

const SENT_AS: Record<string, JsonSchema | undefined> = {
  date: { anyOf: [TIMESTAMP, DAY] },
  bigint: { type: 'string', pattern: '^[+-]?\\d{1,1000}$' },
  file: FILE,
  blob: FILE,
  undefined: NOTHING,
  void: NOTHING,
};

const WRITTEN_AS: Record<string, JsonSchema | undefined> = {
  date: TIMESTAMP,
  bigint: { type: 'string', pattern: '^-?\\d+$' },
  undefined: NULL,
  void: NULL,
};

/** For a whole body or result, or an item of an array: JSON has `null` where the output is `undefined`. */
export function valueSchema(schema: Schema, view: View): JsonSchema {
  const json = schemaOf(schema, view);
  return view.side === 'result' && mayBeUndefined(schema, view) ? orNull(json) : json;
}

export function schemaOf(schema: Schema, view: View): JsonSchema {
  return view.models.refer(schema, view.side, () => inlineSchemaOf(schema, view)) ?? inlineSchemaOf(schema, view);
}

function inlineSchemaOf(outer: Schema, view: View): JsonSchema {
  const schema = visibleOf(outer);
  const json = shapeOf(schema, view);
  const replaces = schema.fallback && view.side !== 'result' && !(schema.kind === 'pipe' && schema.first.fallback);
  return replaces ? noted(json, 'Any other value is replaced, not refused.') : json;
}

/** Whether the schema takes `undefined`, or for a result, gives it. */
export function mayBeUndefined(schema: Schema, view: View): boolean {
  const isResult = view.side === 'result';
  if (schema.fallback && (!isResult || schema.fallback.value === undefined)) return true;
  switch (schema.kind) {
    case 'leaf':
      return takesAnything(schema) || isLeaf(schema, 'undefined') || isLeaf(schema, 'void');
    case 'opaque':
      return mayBeUndefined(schema.visible, view);
    case 'pipe': {
      const decider = (isResult && stepsOf(schema).findLast((step) => !keepsType(step))) || schema.first;
      return isAction(decider) ? /transform|find|reduce/.test(decider.name) : mayBeUndefined(decider, view);
    }
    case 'optional':
      return schema.undefined ? !isResult || schema.default === undefined : mayBeUndefined(schema.inner, view);
    case 'required':
      return !schema.undefined && mayBeUndefined(schema.inner, view);
    case 'union':
      return schema.options.some((option) => mayBeUndefined(option, view));
    case 'custom':
      return schema.standard !== undefined && standardTakesUndefined(schema.standard, view);
    case 'field':
    case 'object':
    case 'record':
    case 'array':
    case 'tuple':
    case 'map':
    case 'set':
    case 'variant':
    case 'intersect':
    case 'lazy':
      return false;
  }
}

function shapeOf(schema: Schema, view: View): JsonSchema {
  const describe = (inner: Schema): JsonSchema => schemaOf(inner, view);
  switch (schema.kind) {
    case 'leaf':
    case 'field':
      return leafSchema(schema, view);
    // No request can carry either of these.
    case 'map':
      return view.side === 'result' ? mapSchema(schema, view) : leafSchema(schema, view);
    case 'set':
      return view.side === 'result'
        ? { type: 'array', items: valueSchema(schema.item, view) }
        : leafSchema(schema, view);
    case 'custom':
      if (schema.standard) return standardSchema(schema.standard, view);
      return checkedByServer(
        schema.name === 'custom' ? wordsOfCustom(schema, view.locale) : `must be a ${schema.expects}`,
      );
    case 'opaque':
      return shapeOf(schema.visible, view);
    case 'pipe':
      return pipeSchema(schema, view, describe);
    case 'optional':
      return optionalSchema(schema, view);
    case 'required':
      return schema.null ? withoutNull(describe(schema.inner)) : describe(schema.inner);
    case 'object':
      return objectSchema(schema, view);
    case 'record':
      return { type: 'object', propertyNames: describe(schema.key), additionalProperties: describe(schema.value) };
    case 'array':
      return { type: 'array', items: valueSchema(schema.item, view) };
    case 'tuple':
      return tupleSchema(schema, view);
    // Not `oneOf` for a variant: two of its options may have the same tag.
    case 'union':
    case 'variant':
      return withoutTaken({ anyOf: schema.options.map(describe) }, schema, view);
    case 'intersect':
      return { allOf: schema.options.map(describe) };
    case 'lazy':
      return lazySchema(schema, view);
  }
}

function leafSchema(schema: Schema, { side, takesClockTimes }: View): JsonSchema {
  if (takesClockTimes && side !== 'result' && isLeaf(schema, 'date')) return { anyOf: [TIMESTAMP, DAY, CLOCK_TIME] };
  const json = (side === 'result' ? WRITTEN_AS : SENT_AS)[schema.name] ?? converted(schema.source);
  if (json) return side === 'json' && isLeaf(schema, 'bigint') ? { anyOf: [json, { type: 'integer' }] } : json;
  const values = valuesOf(schema) ?? [];
  return values.length > 0
    ? { type: 'string', enum: values.map(String) }
    : checkedByServer(`must be a ${schema.expects}`);
}

function checkedByServer(words: string): JsonSchema {
  return { description: `Checked by the server: ${words}.` };
}

function withoutNull(json: JsonSchema): JsonSchema {
  return typeof json.type === 'string' && json.type !== 'null' ? json : { allOf: [json], not: NULL };
}

function orNull(json: JsonSchema): JsonSchema {
  const takesNull = json.type === 'null' || json.anyOf?.includes(NULL) || Object.keys(json).length === 0;
  return takesNull ? json : { anyOf: [json, NULL] };
}

function optionalSchema(schema: SchemaOf<'optional'>, view: View): JsonSchema {
  const { default: filler } = schema;
  const inner = schemaOf(schema.inner, view);
  // Text has no `null`, and in a result a default stands in its place.
  const hasNull = view.side === 'json' || (view.side === 'result' && (filler ?? null) === null);
  const json = schema.null && hasNull ? orNull(inner) : inner;
  // A function's value may differ with each request, and the default of `nullable` does not fill a missing key.
  const fillsMissing = schema.undefined || schema.mayBeMissing;
  const isShown = view.side !== 'result' && fillsMissing && filler !== undefined && typeof filler !== 'function';
  return isShown ? { ...json, default: filler as JsonSchema['default'] } : json;
}

function objectSchema({ fields, rest: others, omitted }: SchemaOf<'object'>, view: View): JsonSchema {
  const isResult = view.side === 'result';
  const isRequired = (field: Schema): boolean =>
    isResult
      ? !mayBeUndefined(field, view) && !(field.mayBeMissing && field.default === undefined)
      : !field.mayBeMissing && field.fallback?.value === undefined;
  const properties = Object.fromEntries([...fields].map(([key, field]) => [key, schemaOf(field, view)]));
  const required = [...fields].flatMap(([key, field]) => (isRequired(field) ? key : []));
  const rest = othersSchema(others, view);
  const json: JsonSchema = {
    type: 'object',
    properties,
    ...(required.length > 0 && { required }),
    ...(rest !== undefined && { additionalProperties: rest }),
  };

  if (!omitted || isResult) return json;
  if (!omitted.strip) return refusing(json, omitted.keys);
  if (rest !== undefined) for (const key of omitted.keys) properties[key] = { description: 'Ignored.' };
  return json;
}

/** Such keys are kept out of `properties`, from which tools make example requests and the types of clients. */
function refusing(json: JsonSchema, keys: string[]): JsonSchema {
  return noted({ ...json, propertyNames: { not: { enum: keys } } }, `Must not have ${quoted(keys)}.`);
}

/** A key that the group refuses in one option is refused in the others too. */
function withoutTaken(json: JsonSchema, choice: Schema, view: View): JsonSchema {
  const refusals = alternativesOf(choice).map((each) =>
    each.kind === 'object' && each.omitted?.strip === false ? each.omitted.keys : [],
  );
  const isRefusedBySome = (key: string): boolean => new Set(refusals.map((keys) => keys.includes(key))).size > 1;
  const taken = [...new Set(omittedKeys(choice))].filter(isRefusedBySome);
  return view.side === 'result' || taken.length === 0 ? json : refusing(json, taken);
}

/** A result's map goes out as an object, or as a list of pairs if some key has no text of its own. */
function mapSchema({ key, value }: SchemaOf<'map'>, view: View): JsonSchema {
  const object: JsonSchema = { type: 'object', additionalProperties: schemaOf(value, view) };
  const [only, ...others] = alternativesOf(key);
  if (only?.kind === 'leaf' && others.length === 0 && !takesAnything(only) && !isLeaf(only, 'instance')) return object;
  const pair: JsonSchema = {
    type: 'array',
    prefixItems: [valueSchema(key, view), valueSchema(value, view)],
    minItems: 2,
    maxItems: 2,
  };
  return { anyOf: [object, { type: 'array', items: pair }] };
}

function othersSchema(rest: Rest, view: View): JsonSchema | false | undefined {
  if (typeof rest !== 'string') return schemaOf(rest, view);
  return rest === 'refuse' ? false : undefined;
}

function tupleSchema({ items, rest }: SchemaOf<'tuple'>, view: View): JsonSchema {
  const isResult = view.side === 'result';
  // A plain tuple takes further items, and drops them.
  const isClosed = rest === 'refuse' || (isResult && rest === 'strip');
  return {
    type: 'array',
    ...(items.length > 0 && { prefixItems: items.map((item) => valueSchema(item, view)) }),
    minItems: items.findLastIndex((item) => isResult || !mayBeUndefined(item, view)) + 1,
    ...(isClosed && { maxItems: items.length }),
    ...(typeof rest !== 'string' && { items: valueSchema(rest, view) }),
  };
}

function lazySchema(lazy: SchemaOf<'lazy'>, view: View): JsonSchema {
  const { names, components } = view;
  const known = names.get(lazy.getter);
  if (known) return refTo(known);
  const target = names.size < MAX_NAMES ? peekEvenIfAsync(lazy) : undefined;
  if (!target) return { description: 'Checked by the server, against a schema that it chooses for the value.' };

  if (view.models.nameOf(target) !== undefined) return schemaOf(target, view);

  const isNew = !names.has(target);
  const name = names.get(target) ?? freeName(components.schemas, titleOf(target));
  names.set(lazy.getter, name).set(target, name);
  if (isNew) {
    // Takes the name before any schema inside can.
    components.schemas[name] = {};
    components.schemas[name] = schemaOf(target, view);
  }
  return refTo(name);
}

function titleOf(schema: Schema): string {
  return stepsOf(schema).map(titleIn).findLast(Boolean) ?? '';
}
