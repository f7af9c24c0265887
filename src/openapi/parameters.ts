// The schema of a part that arrives as text → one parameter for each of its keys.

import type { TextPart } from '../contract/parts.ts';
import type { Route } from '../http/route.ts';
import { alternativesOf, fieldsOf } from '../schema/questions.ts';
import type { Schema } from '../schema/types.ts';
import { type Components, opened } from './components.ts';
import { type JsonSchema, type Parameter, prose, quoted } from './document.ts';

const LOCATIONS = { path: 'path', query: 'query', headers: 'header', cookies: 'cookie' } as const;

interface Field {
  name: string;
  required: boolean;
  schema: JsonSchema;
}

/** An object's keys, and in words what holds for them together, for which a parameter has no place. */
interface Flat {
  fields: Field[];
  notes: (string | undefined)[];
}

export function flatten(outer: JsonSchema, components: Components): Flat {
  const json = opened(outer, components);
  const flat = (each: JsonSchema | boolean): Flat => flatten(each as JsonSchema, components);
  const [all, any] = [json.allOf ?? [], json.anyOf ?? []].map((list) => list.map(flat)) as [Flat[], Flat[]];
  const own = Object.entries(json.properties ?? {}).map(([name, schema]) => ({
    name,
    required: json.required?.includes(name) ?? false,
    schema: schema as JsonSchema,
  }));
  const chosen = merged('anyOf', any).map((field) => ({
    ...field,
    required: any.every(({ fields }) => fields.some(({ name, required }) => required && name === field.name)),
  }));
  const sets = any.map(({ fields }) => `(${fields.map(labelOf).join(', ')})`);
  return {
    fields: merged('allOf', [{ fields: own }, ...all, { fields: chosen }]),
    notes: [
      json.description,
      json.additionalProperties === false ? 'No other name is allowed.' : undefined,
      any.length > 0 ? `Must fit one of: ${sets.join(' or ')}.` : undefined,
      ...[...all, ...any].flatMap(({ notes }) => notes),
    ],
  };
}

function labelOf({ name, required, schema }: Field): string {
  return `${required ? '' : 'optional '}${quoted(['const' in schema ? `${name}=${schema.const}` : name])}`;
}

function merged(keyword: 'allOf' | 'anyOf', objects: Pick<Flat, 'fields'>[]): Field[] {
  const byName = Map.groupBy(
    objects.flatMap(({ fields }) => fields),
    ({ name }) => name,
  );
  return [...byName].map(([name, same]) => {
    const schemas = [...new Map(same.map(({ schema }) => [JSON.stringify(schema), schema])).values()];
    return {
      name,
      required: same.some(({ required }) => required),
      schema: schemas.length === 1 ? (schemas[0] as JsonSchema) : { [keyword]: schemas },
    };
  });
}

/** The keys that hold a `commaList`, which JSON Schema cannot tell from another array. */
export function commaListsIn(objects: Schema[]): Set<string> {
  const splits = (field: Schema): boolean =>
    alternativesOf(field).some((each) => each.kind === 'array' && each.splitAtCommas);
  return new Set(
    objects.flatMap((object) => [...fieldsOf(object)].flatMap(([key, field]) => (splits(field) ? key : []))),
  );
}

/** An object travels as `filter[name]=x`, and a `commaList` as `ids=1,2`. */
export function styleOf(
  { name, schema }: Pick<Field, 'name' | 'schema'>,
  components: Components,
  commaLists: Set<string>,
): Pick<Parameter, 'style' | 'explode'> | undefined {
  if (commaLists.has(name)) return { style: 'form', explode: false };
  const isObject = opened(schema, components).type === 'object' || flatten(schema, components).fields.length > 0;
  return isObject ? { style: 'deepObject', explode: true } : undefined;
}

export interface Described {
  parameters: Parameter[];
  note: string | undefined;
}

/** `shown` is the route that names the path in the document, which may call the same parameters by other names. */
export function pathParameters(json: JsonSchema, route: Route, shown: Route, components: Components): Described {
  const { fields, notes } = flatten(json, components);
  const parameters = route.segments.flatMap(({ kind, text }, at): Parameter[] => {
    if (kind === 'literal') return [];
    const schema = fields.find(({ name }) => name === text)?.schema ?? { type: 'string' };
    const rest = kind === 'rest' ? 'The rest of the path, which may hold slashes.' : undefined;
    const name = shown.segments[at]?.text as string;
    return [{ name, in: 'path', required: true, description: prose(schema.description, rest), schema }];
  });
  return { parameters, note: noteOn('path', notes) };
}

export function namedParameters(
  part: TextPart,
  json: JsonSchema,
  components: Components,
  commaLists: Set<string>,
): Described {
  const { fields, notes } = flatten(json, components);
  const parameters = fields.map(
    ({ name, required, schema }): Parameter => ({
      name,
      in: LOCATIONS[part],
      required,
      description: schema.description,
      ...((part === 'query' || (part === 'cookies' && commaLists.has(name))) &&
        styleOf({ name, schema }, components, commaLists)),
      schema,
    }),
  );
  const { additionalProperties, propertyNames } = opened(json, components);
  if (typeof additionalProperties === 'object') {
    const schema: JsonSchema = { type: 'object', propertyNames, additionalProperties };
    // An exploded object stands for any names in a query. Headers and cookies have no such form.
    if (part === 'query')
      parameters.push({ name: '*', in: 'query', required: false, style: 'form', explode: true, schema });
    else notes.push(`Any others must match \`${JSON.stringify(schema)}\`.`);
  }
  return { parameters, note: noteOn(part, notes) };
}

function noteOn(part: TextPart, notes: Flat['notes']): string | undefined {
  const text = [...new Set(notes)].filter(Boolean).join(' ');
  return text ? `The ${part}: ${text}` : undefined;
}
