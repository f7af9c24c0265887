// What can be told of a whole schema's input. Another library's schema gets an outline in valibot's form, which never runs.

import { cached } from '../basics/cache.ts';
import { membersOf } from '../basics/values.ts';
import { formOf, type Schema } from './form.ts';
import { isForeign, jsonSchemaOf, type WholeSchema } from './standard.ts';

const outlines = new WeakMap<object, Schema>();

/** A valibot schema is its own outline. */
export function outlineOf(schema: WholeSchema): Schema {
  if (!isForeign(schema)) return formOf(schema);
  return cached(outlines, schema, () => {
    const json = jsonSchemaOf(schema['~standard'], 'input');
    return json ? fromJsonSchema(json, json) : fromZod(schema);
  });
}

function outline(type: string, properties?: Partial<Schema>): Schema {
  return formOf({ kind: 'schema', type, ...properties });
}

function entriesOf<T>(fields: Record<string, T> = {}, convert: (field: T, key: string) => Schema) {
  return Object.fromEntries(Object.entries(fields).map(([key, field]) => [key, convert(field, key)]));
}

interface JsonSchema {
  type?: unknown;
  $ref?: string;
  $defs?: Record<string, JsonSchema>;
  anyOf?: JsonSchema[];
  oneOf?: JsonSchema[];
  allOf?: JsonSchema[];
  items?: JsonSchema;
  properties?: Record<string, JsonSchema>;
  required?: string[];
  additionalProperties?: JsonSchema;
}

function fromJsonSchema(json: JsonSchema, root: JsonSchema): Schema {
  const { type, $ref, items = {}, required = [], additionalProperties: rest } = json;
  const inner = (each: JsonSchema): Schema => cached(outlines, membersOf(each), () => fromJsonSchema(each, root));
  const field = (each: JsonSchema, key: string): Schema =>
    required.includes(key) ? inner(each) : outline('optional', { wrapped: inner(each) });
  const options = json.anyOf ?? json.oneOf ?? json.allOf;
  if ($ref) return outline('lazy', { getter: () => inner($ref === '#' ? root : (root.$defs?.[$ref.slice(8)] ?? {})) });
  if (options) return outline('union', { options: options.map(inner) });
  if (type === 'array') return outline(type, { item: inner(items) });
  if (type !== 'object') return outline(type === 'string' || type === 'null' ? type : 'unknown');
  return outline(type, { entries: entriesOf(json.properties, field), ...(rest && { rest: inner(rest) }) });
}

/** `zod/mini` offers no JSON Schema, but shows each schema's definition as `def`. */
interface ZodSchema {
  def?: Partial<Record<'innerType' | 'in' | 'element' | 'valueType' | 'catchall', ZodSchema>> & {
    type: string;
    shape?: Record<string, ZodSchema>;
    options?: ZodSchema[];
  };
}

function fromZod(schema: object): Schema {
  const { def = { type: 'unknown' } }: ZodSchema = schema;
  const { shape, catchall, valueType = catchall, element, options, innerType } = def;
  // A field may be a getter that names its own object.
  const field = (each: ZodSchema): Schema =>
    outline('optional', { wrapped: outline('lazy', { getter: () => fromZod(each) }) });
  const inner = innerType ?? def.in;
  if (inner) return fromZod(inner);
  if (options) return outline('union', { options: options.map(fromZod) });
  if (element) return outline('array', { item: fromZod(element) });
  if (!shape && !valueType) return outline(def.type === 'string' ? 'string' : 'unknown');
  return outline('object', { entries: entriesOf(shape, field), ...(valueType && { rest: fromZod(valueType) }) });
}
