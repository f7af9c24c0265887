// What other folders ask about an action.
import { isContainer } from '../basics/values.ts';
import { insidesOf } from './insides.ts';
import type { Action, Schema } from './types.ts';

export function isAction(step: Schema | Action): step is Action {
  return step.kind === 'validation' || step.kind === 'transformation' || step.kind === 'metadata';
}

/** Whether a value that a user gave is a validation, as opposed to a transformation, a schema or anything else. */
export function isValidation(value: unknown): value is object {
  return isContainer(value) && insidesOf(value).kind === 'validation';
}

/** An action that changes only the value's type. */
export function isInert({ name }: Action): boolean {
  return name === 'brand' || name === 'flavor' || name === 'readonly';
}

export function parsesJson(step: Schema | Action): boolean {
  return step.name === 'parse_json';
}

export type ItemTest = (item: unknown, index: number, items: unknown[]) => unknown;

/** The test of valibot's own `checkItems`. */
export function itemTestOf({ name, factory, requirement }: Action): ItemTest | undefined {
  return name === 'check_items' && factory ? (requirement as ItemTest) : undefined;
}

/** The text of a `v.title`. */
export function titleIn(step: Schema | Action): string | undefined {
  return step.name === 'title' ? insidesOf(step.source).title : undefined;
}

/** With the flag `g` or `y`, a pattern starts where its last match ended, even if that was in another request. */
export function statefulPatternOf(step: Schema | Action): RegExp | undefined {
  const pattern = isAction(step) && step.requirement;
  return pattern instanceof RegExp && (pattern.global || pattern.sticky) ? pattern : undefined;
}
