// A resolved valibot schema → JSON Schema for what travels. Leaves and rules go to `@valibot/to-json-schema`. Containers
// are walked here, since it knows neither groups nor what defaults and `JSON.stringify` do to a result.
import type { Locale } from '../messages/en.ts';
import { mayBeMissing } from '../validation/nodes.ts';
import { type Item, isChoice, peek } from '../validation/valibot.ts';
import { type Components, freeName, refTo } from './components.ts';
import { type JsonSchema, noted, quoted } from './document.ts';
import { keepsType, pipeSchema, stepsOf } from './pipe.ts';
import { converted, wordsOf } from './rules.ts';

/** A request's JSON or text, which a schema takes in, or a result, which it gives out. */
export type Side = 'json' | 'text' | 'result';

export interface View {
  side: Side;
  locale: Locale;
  components: Components;
  /** The component of each lazy schema that has been opened, by its getter and by what that gave. */
  names: Map<unknown, string>;
}

export function viewOf(side: Side, locale: Locale, components: Components): View {
  return { side, locale, components, names: new Map() };
}

/** A getter may build a new lazy schema on every call, so opening them needs an end. */
const MAX_NAMES = 200;

const NOTHING: JsonSchema = { not: {} };
const NULL: JsonSchema = { type: 'null' };
const TIMESTAMP: JsonSchema = { type: 'string', format: 'date-time' };
const FILE: JsonSchema = { type: 'string', format: 'binary', contentMediaType: 'application/octet-stream' };

const SENT_AS: Record<string, JsonSchema | undefined> = {
  date: { anyOf: [TIMESTAMP, { type: 'string', format: 'date' }] },
  bigint: { type: 'string', pattern: '^[+-]?\\d{1,1000}$' },
  file: FILE,
  blob: FILE,
  undefined: NOTHING,
  void: NOTHING,
};

const WRITTEN_AS: Record<string, JsonSchema | undefined> = {
  date: TIMESTAMP,
  bigint: { ...NOTHING, description: 'A bigint cannot be sent as JSON.' },
  undefined: NULL,
  void: NULL,
};

/** For a whole body or result, or an item of an array: JSON has `null` where the output is `undefined`. */
export function valueSchema(schema: Item, view: View): JsonSchema {
  const json = schemaOf(schema, view);
  return view.side === 'result' && mayBeUndefined(schema, view) ? orNull(json) : json;
}

export function schemaOf(schema: Item, view: View): JsonSchema {
  const json = schema.pipe ? pipeSchema(schema, view, (inner) => schemaOf(inner, view)) : shapeOf(schema, view);
  const replaces = 'fallback' in schema && view.side !== 'result' && !(schema.pipe && 'fallback' in schema.pipe[0]);
  return replaces ? noted(json, 'Any other value is replaced, not refused.') : json;
}

/** Whether the schema takes `undefined`, or for a result, gives it. */
export function mayBeUndefined(schema: Item, view: View): boolean {
  const isResult = view.side === 'result';
  if ('fallback' in schema && (!isResult || schema.fallback === undefined)) return true;
  if (schema.pipe) {
    const steps = stepsOf(schema);
    const decider = isResult ? (steps.findLast((step) => !keepsType(step)) as Item) : (steps[0] as Item);
    return decider.kind === 'schema' ? mayBeUndefined(decider, view) : /transform|find|reduce/.test(decider.type);
  }
  if (/^(optional|nullish|undefinedable)$/.test(schema.type)) return !isResult || schema.default === undefined;
  if (schema.wrapped) return !/^non_(optional|nullish)$/.test(schema.type) && mayBeUndefined(schema.wrapped, view);
  if (schema.type === 'union') return (schema.options as Item[]).some((option) => mayBeUndefined(option, view));
  return /^(any|unknown|undefined|void)$/.test(schema.type);
}

function shapeOf(schema: Item, view: View): JsonSchema {
  if (schema.wrapped) return wrapperSchema(schema, schema.wrapped, view);
  if (schema.entries) return objectSchema(schema, schema.entries, view);
  if (schema.items) return tupleSchema(schema, schema.items, view);
  if (schema.item) return { type: 'array', items: valueSchema(schema.item, view) };
  if (schema.getter) return lazySchema(schema, view);
  if (isChoice(schema)) {
    // Not `oneOf` for a variant: two of its options may have the same tag.
    return { [schema.type === 'intersect' ? 'allOf' : 'anyOf']: schema.options.map((each) => schemaOf(each, view)) };
  }
  if (schema.type === 'record') {
    const [propertyNames, additionalProperties] = [schema.key, schema.value].map((each) =>
      schemaOf(each as Item, view),
    );
    return { type: 'object', propertyNames, additionalProperties };
  }
  return leafSchema(schema, view);
}

function leafSchema(schema: Item, { side, locale }: View): JsonSchema {
  const json = (side === 'result' ? WRITTEN_AS : SENT_AS)[schema.type] ?? converted(schema);
  if (json) return json;
  const values = [schema.literal ?? schema.options ?? []].flat();
  if (values.length > 0) return { type: 'string', enum: values.map(String) };
  const words = schema.type === 'custom' ? wordsOf(schema, 'custom', locale) : `must be a ${schema.expects}`;
  return { description: `Checked by the server: ${words}.` };
}

function orNull(json: JsonSchema): JsonSchema {
  const takesNull = json.type === 'null' || json.anyOf?.includes(NULL) || Object.keys(json).length === 0;
  return takesNull ? json : { anyOf: [json, NULL] };
}

function wrapperSchema({ type, default: filler }: Item, wrapped: Item, view: View): JsonSchema {
  const inner = schemaOf(wrapped, view);
  if (type.startsWith('non_')) return type === 'non_optional' ? inner : { allOf: [inner], not: NULL };
  // Text has no `null`, and in a result a default stands in its place.
  const hasNull = view.side === 'json' || (view.side === 'result' && (filler ?? null) === null);
  const json = type.includes('null') && hasNull ? orNull(inner) : inner;
  // A function's value may differ with each request, and the default of `nullable` does not fill a missing key.
  const isShown = view.side !== 'result' && type !== 'nullable' && filler !== undefined && typeof filler !== 'function';
  return isShown ? { ...json, default: filler as JsonSchema['default'] } : json;
}

function objectSchema(schema: Item, entries: Record<string, Item>, view: View): JsonSchema {
  const isResult = view.side === 'result';
  const isRequired = (entry: Item): boolean =>
    isResult
      ? !mayBeUndefined(entry, view) && !(mayBeMissing(entry) && entry.default === undefined)
      : !mayBeMissing(entry) && !('fallback' in entry && entry.fallback !== undefined);
  const properties = Object.fromEntries(Object.entries(entries).map(([key, entry]) => [key, schemaOf(entry, view)]));
  const required = Object.keys(entries).filter((key) => isRequired(entries[key] as Item));
  const rest = schema.rest ? schemaOf(schema.rest, view) : schema.type === 'strict_object' ? false : undefined;
  const json: JsonSchema = {
    type: 'object',
    properties,
    ...(required.length > 0 && { required }),
    ...(rest !== undefined && { additionalProperties: rest }),
  };

  const omitted = schema['~omitted'];
  if (!omitted || isResult) return json;
  // Kept out of `properties`, from which tools make example requests and the types of clients.
  if (!omitted.strip)
    return noted({ ...json, propertyNames: { not: { enum: omitted.keys } } }, `Must not have ${quoted(omitted.keys)}.`);
  if (rest !== undefined) for (const key of omitted.keys) properties[key] = { description: 'Ignored.' };
  return json;
}

function tupleSchema(schema: Item, items: Item[], view: View): JsonSchema {
  const isResult = view.side === 'result';
  // A plain tuple takes further items, and drops them.
  const isClosed = schema.type === 'strict_tuple' || (isResult && schema.type === 'tuple');
  return {
    type: 'array',
    ...(items.length > 0 && { prefixItems: items.map((item) => valueSchema(item, view)) }),
    minItems: items.findLastIndex((item) => isResult || !mayBeUndefined(item, view)) + 1,
    ...(isClosed && { maxItems: items.length }),
    ...(schema.rest && { items: valueSchema(schema.rest, view) }),
  };
}

function lazySchema(lazy: Item, view: View): JsonSchema {
  const { names, components } = view;
  const known = names.get(lazy.getter);
  if (known) return refTo(known);
  const target = names.size < MAX_NAMES ? targetOf(lazy) : undefined;
  if (!target) return { description: 'Checked by the server, against a schema that it chooses for the value.' };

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

/** The getter of `v.lazyAsync` is most often a plain function, whose schema is at hand. */
function targetOf(lazy: Item): Item | undefined {
  const target: unknown = peek({ ...lazy, async: false });
  if (!(target instanceof Promise)) return target as Item | undefined;
  target.catch(() => {});
  return undefined;
}

function titleOf(schema: Item): string {
  const title = stepsOf(schema).findLast(({ type }) => type === 'title') as { title?: string } | undefined;
  return title?.title ?? '';
}
