// `blankAsNull`: text of only white space is `null` where the schema takes `null`.
import { peek } from '../schema/children.ts';
import { isLeaf, visibleOf } from '../schema/questions.ts';
import type { Schema } from '../schema/types.ts';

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
  const schema = visibleOf(outer);
  const inner = (each: Schema): boolean => isNullable(each, lazies);
  if (schema.kind === 'optional') return schema.null || inner(schema.inner);
  if (schema.kind === 'required') return !schema.null && inner(schema.inner);
  if (schema.kind === 'pipe') return inner(schema.first);
  if (schema.kind === 'union' || schema.kind === 'intersect') return schema.options.some(inner);
  const target = schema.kind === 'lazy' && lazies < MAX_LAZIES && peek(schema);
  return target ? isNullable(target, lazies + 1) : isLeaf(schema, 'null');
}

/** The schemas at which a blank is converted: the `null` of any other nullable one comes from one of these. */
export function takesNullItself(schema: Schema): boolean {
  return (schema.kind === 'optional' || schema.kind === 'union' || schema.kind === 'leaf') && isNullable(schema);
}
