// The commonest checks as source text, so that compiled code need not call them.
import {
  boolean,
  enum as enumeration,
  gtValue,
  integer,
  length,
  literal,
  ltValue,
  maxLength,
  maxValue,
  minLength,
  minValue,
  nonEmpty,
  number,
  picklist,
  regex,
  string,
} from 'valibot';
import { isAction } from './actions.ts';
import type { Action, Schema } from './types.ts';

/** When the value `x` fails, given the requirement `r`. Both are names of variables. */
type Fails = (x: string, r: string) => string;

const notListed: Fails = (x, r) => `!${r}.includes(${x})`;

/** By the factory itself, so that neither a namesake nor another version of valibot is taken for one of these. */
const FAILS = new Map<unknown, Fails>([
  [string, (x) => `typeof ${x}!=='string'`],
  [number, (x) => `typeof ${x}!=='number'||${x}!==${x}`],
  [boolean, (x) => `typeof ${x}!=='boolean'`],
  [literal, notListed],
  [picklist, notListed],
  [enumeration, notListed],
  [integer, (x) => `!Number.isInteger(${x})`],
  [nonEmpty, (x) => `${x}.length===0`],
  [length, (x, r) => `${x}.length!==${r}`],
  [minLength, (x, r) => `${x}.length<${r}`],
  [maxLength, (x, r) => `${x}.length>${r}`],
  [minValue, (x, r) => `!(${x}>=${r})`],
  [maxValue, (x, r) => `!(${x}<=${r})`],
  [gtValue, (x, r) => `!(${x}>${r})`],
  [ltValue, (x, r) => `!(${x}<${r})`],
  [regex, (x, r) => `!${r}.test(${x})`],
]);

/** The condition under which a leaf or an action refuses `x`. `constant` gives a variable for a value. */
export function codeOfRefusal(
  checker: Schema | Action,
  x: string,
  constant: (value: unknown) => string,
): string | undefined {
  const requirement = isAction(checker) ? checker.requirement : checker.kind === 'leaf' && checker.values;
  return FAILS.get(checker.factory)?.(x, constant(requirement));
}
