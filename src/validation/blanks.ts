// `blankAsNull`: text of only white space is `null` where the schema takes `null`.
import { hasSameChildren, mapChildren, peek } from '../schema/children.ts';
import {
  alternativesOf,
  childAt,
  coreOf,
  isJsonContainer,
  isLeaf,
  takesAnything,
  visibleOf,
} from '../schema/questions.ts';
import type { Key, Schema } from '../schema/types.ts';

export function isBlank(value: unknown): boolean {
  return typeof value === 'string' && value.trim() === '';
}

export function blankToNull(value: unknown): unknown {
  return isBlank(value) ? null : value;
}

/** A lazy schema may stand for a choice that holds the same schema again. */
const MAX_LAZIES = 3;

/** Whether the schema names `null` as one of its values. `v.any` does not. */
export function isNullable(outer: Schema, lazies = 0): boolean {
  if (outer.keepsBlanks) return false;
  const schema = visibleOf(outer);
  const inner = (each: Schema): boolean => isNullable(each, lazies);
  if (schema.kind === 'optional') return schema.null || inner(schema.inner);
  if (schema.kind === 'required') return !schema.null && inner(schema.inner);
  if (schema.kind === 'pipe') return inner(schema.first);
  if (schema.kind === 'union') return schema.options.some(inner);
  if (schema.kind === 'intersect') return schema.options.some(inner) && !refuseNull(schema.options, lazies);
  const target = schema.kind === 'lazy' && lazies < MAX_LAZIES && peek(schema);
  return target ? isNullable(target, lazies + 1) : isLeaf(schema, 'null');
}

/** The schemas at which a blank is converted: the `null` of any other nullable one comes from one of these. */
export function takesNullItself(schema: Schema): boolean {
  return (schema.kind === 'optional' || schema.kind === 'union' || schema.kind === 'leaf') && isNullable(schema);
}

function refuseNull(schemas: Schema[], lazies = 0): boolean {
  return schemas.some((schema) => !isNullable(schema, lazies) && !takesAnything(coreOf(schema)));
}

/** The sides of an intersection, changed so that none makes a `null` of a blank where another would refuse that `null`. */
export function sidesAgreeingOnBlanks(sides: Schema[]): Schema[] {
  return sides.map((side, index) => besideOthers(side, sides.toSpliced(index, 1)));
}

/** The `others` judge the same value as the schema. */
function besideOthers(schema: Schema, others: Schema[]): Schema {
  if (others.length === 0) return schema;
  const othersAt = (key: Key | undefined): Schema[] =>
    others.flatMap((other) => alternativesOf(other)).flatMap((other) => childAt(other, key) ?? []);
  const copy = mapChildren(schema, (child, key) =>
    besideOthers(child, isJsonContainer(schema) ? othersAt(key) : others),
  );
  if (isNullable(schema) && refuseNull(others)) return { ...copy, keepsBlanks: true };
  return hasSameChildren(copy, schema) ? schema : copy;
}
