// All that other folders use of validation: a schema becomes a checker once, and `check` runs checkers over values.
import type { OptionCheck } from '../basics/options.ts';
import { isUnresolved } from '../schema/checks.ts';
import { coreOf, is, isSchema, mustBeSent, type Schema } from '../schema/form.ts';
import { OMITTED } from '../schema/marks.ts';
import { alternativesOf, childrenAt, contains } from '../schema/nested.ts';
import { outlineOf } from '../schema/outline.ts';
import type { WholeSchema } from '../schema/standard.ts';

export { buildChecker, type Checker } from './checker.ts';
export type { Reading } from './reading.ts';
export { check, type Subject, type SubjectFailure, type Verdict } from './run.ts';
export type { CheckOptions, FailFast, Occasion, Retype, Retyped } from './scope.ts';
export { aTimeZone } from './time-zone.ts';

export const aFailFast: OptionCheck = {
  accepts: (value) => typeof value === 'boolean' || value === 'field',
  wanted: "true, false or 'field'",
};

/** Whether the schema holds a `g.field` or a `g.rule` that no group has resolved. */
export function isGrouped(schema: object): boolean {
  return isSchema(schema) && contains(schema, isUnresolved);
}

function fieldsOf(schema: WholeSchema): [string, Schema][] {
  return alternativesOf(outlineOf(schema)).flatMap(({ entries = {} }) => Object.entries(entries));
}

/** The keys that an object schema names, with those that its group has taken out. */
export function keysOf(schema: WholeSchema): string[] {
  const omitted = alternativesOf(outlineOf(schema)).flatMap((each) => each[OMITTED]?.order ?? []);
  return [...new Set([...fieldsOf(schema).map(([key]) => key), ...omitted])];
}

/** The keys that an object must have. */
export function requiredKeysOf(schema: WholeSchema): string[] {
  return [...new Map(fieldsOf(schema))].flatMap(([key, field]) => (mustBeSent(field) ? key : []));
}

/** Whether the schema takes a string as it is. */
export function isText(schema: WholeSchema): boolean {
  return coreOf(outlineOf(schema)).type === 'string';
}

export function takesListAt(schema: WholeSchema, key: string): boolean {
  const fields = childrenAt([outlineOf(schema)], key);
  return fields.flatMap((field) => alternativesOf(field)).some((each) => is(each, 'array', 'tuple'));
}
