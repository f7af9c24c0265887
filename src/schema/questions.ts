// What other folders ask about a schema.

import { isAction } from './actions.ts';
import { contains, peek } from './children.ts';
import { foreignOutline, standardOf } from './standard.ts';
import type { Action, Choice, Key, Path, Schema } from './types.ts';

export function isChoice(schema: Schema): schema is Choice {
  return schema.kind === 'union' || schema.kind === 'variant' || schema.kind === 'intersect';
}

/** The schema below any `v.message` and its kin. */
export function visibleOf(schema: Schema): Schema {
  return schema.kind === 'opaque' ? schema.visible : schema;
}

/** The schema that decides the type of a value, below any pipes and wrappers such as `optional` and `v.message`. */
export function coreOf(outer: Schema): Schema {
  const schema = visibleOf(outer);
  if (schema.kind === 'pipe') return coreOf(schema.first);
  return schema.kind === 'optional' || schema.kind === 'required' ? coreOf(schema.inner) : schema;
}

export function isLeaf(schema: Schema, name: string): boolean {
  return schema.kind === 'leaf' && schema.name === name;
}

/** `v.any` or `v.unknown`. */
export function takesAnything(schema: Schema): boolean {
  return isLeaf(schema, 'any') || isLeaf(schema, 'unknown');
}

/** A leaf that may pass an object, without looking at its keys. */
export function mayTakeAnyObject(schema: Schema): boolean {
  return takesAnything(schema) || isLeaf(schema, 'instance');
}

/** The values that a `literal`, `picklist` or `enum` takes. */
export function valuesOf(schema: Schema): unknown[] | undefined {
  return schema.kind === 'leaf' ? schema.values : undefined;
}

/** The cores that a value may meet: the schema's own, or those of each option of a choice, or of a lazy one's target. */
export function alternativesOf(outer: Schema, lazies: Schema[] = []): Schema[] {
  const schema = coreOf(outer);
  if (isChoice(schema)) return schema.options.flatMap((option) => alternativesOf(option, lazies));
  const target = schema.kind === 'lazy' && lazies.length < MAX_NESTED_LAZIES && peek(schema);
  return target ? alternativesOf(target, [...lazies, schema]) : [schema];
}

/** A lazy schema may stand for a choice that holds the same schema again. */
const MAX_NESTED_LAZIES = 3;

/** The fields of an object, or of all the options of a union, variant or intersection. */
export function fieldsOf(schema: Schema): Map<string, Schema> {
  return new Map(alternativesOf(schema).flatMap((each) => (each.kind === 'object' ? [...each.fields] : [])));
}

/** The keys that an object must have. */
export function requiredKeys(schema: Schema): string[] {
  if (standardOf(schema)) return foreignOutline(schema).requiredKeys;
  return [...fieldsOf(schema)].flatMap(([key, field]) => (field.mayBeMissing || field.fallback ? [] : key));
}

/** Whether the schema takes a string as it is. */
export function isText(schema: Schema): boolean {
  return standardOf(schema) ? foreignOutline(schema).isText : isLeaf(coreOf(schema), 'string');
}

/** The keys that the group has taken from an object, or from any option of a choice, and that no other option has. */
export function omittedKeys(schema: Schema): string[] {
  const fields = fieldsOf(schema);
  return alternativesOf(schema)
    .flatMap((each) => (each.kind === 'object' && each.omitted ? each.omitted.keys : []))
    .filter((key) => !fields.has(key));
}

/** A container that JSON and a form can spell, which a map and a set are not. */
export function isJsonContainer({ kind }: { kind: string }): boolean {
  return kind === 'object' || kind === 'record' || kind === 'array' || kind === 'tuple';
}

/** The schema that a container has for the value at a key or an index, or with none, for its other values. */
export function childAt(schema: Schema, key?: Key): Schema | undefined {
  switch (schema.kind) {
    case 'object':
      return (
        (key === undefined ? undefined : schema.fields.get(String(key))) ??
        (typeof schema.rest === 'string' ? undefined : schema.rest)
      );
    case 'tuple':
      return schema.items[Number(key)] ?? (typeof schema.rest === 'string' ? undefined : schema.rest);
    case 'record':
    case 'map':
      return schema.value;
    case 'array':
    case 'set':
      return schema.item;
    case 'leaf':
    case 'custom':
    case 'pipe':
    case 'optional':
    case 'required':
    case 'union':
    case 'variant':
    case 'intersect':
    case 'lazy':
    case 'opaque':
    case 'field':
      return undefined;
  }
}

/** The schema at the end of a path that a check names, in which `$` stands for the items of an array. */
export function schemaAt(root: Schema, path: Path): Schema | undefined {
  return path.reduce<Schema | undefined>((schema, key) => {
    const core = schema && coreOf(schema);
    return core?.kind === 'array' ? core.item : core && fieldsOf(core).get(String(key));
  }, root);
}

/** A `g.field` or a `g.rule`. */
function isMark(item: Schema | Action): boolean {
  return isAction(item) ? item.grouped !== undefined : item.kind === 'field';
}

/** Whether the schema holds a `g.field` or a `g.rule` that no group has resolved. */
export function isGrouped(schema: Schema): boolean {
  return contains(schema, isMark);
}

/** Whether a rule in the schema may read its third argument. One that is behind a closed lazy schema may. */
export function readsRequest(schema: Schema): boolean {
  return contains(
    schema,
    (each) => isAction(each) && each.rule?.readsRequest !== undefined,
    () => true,
  );
}
