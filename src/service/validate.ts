import { mistake } from '../basics/mistake.ts';
import type { MaybePromise } from '../basics/promises.ts';
import { en, type Locale } from '../messages/en.ts';
import { describe, type FieldError } from '../messages/errors.ts';
import { InvalidInput } from '../problems/builtin.ts';
import { Problem } from '../problems/problem.ts';
import type { OutputOf, SyncSchema, WholeSchema } from '../schema/standard.ts';
import { aTimeZone, buildChecker, type Checker, check, type FailFast, type Verdict } from '../validation/index.ts';
import type { RuleRequest } from '../validation/rule-request.ts';
import { InvalidValue } from './invalid.ts';

export interface ValidateOptions {
  /** @default false */
  failFast?: FailFast | undefined;
  /** The language of the messages. Without one they are English, and in an answer, the client's. */
  locale?: Locale | undefined;
  /**
   * Converts the value as a request's part: `'json'` reads dates and bigints from text, and `'text'` reads a query or a
   * form. Default: the value is taken as it is.
   */
  from?: 'json' | 'text' | undefined;
  /** With `from`: text of only white space counts as not sent. */
  blankAsAbsent?: boolean | undefined;
  /** With `from`: an empty or blank value is `null` where its field is nullable. */
  blankAsNull?: boolean | undefined;
  /** The zone of "today" in the date rules, and with `from`, of a time with no offset. */
  timeZone?: string | undefined;
  /** The third argument of each rule's test. A handler's own input fits. */
  request?: { [K in keyof RuleRequest]?: unknown } | undefined;
}

export type ValidationResult<TOutput> = { success: true; output: TOutput } | { success: false; errors: FieldError[] };

function checkValue(checker: Checker, value: unknown, options: ValidateOptions): MaybePromise<Verdict> {
  const { failFast, request, timeZone } = options;
  return check([{ name: 'value', checker, value }], { failFast, timeZone }, { ruleRequest: request });
}

function checkerFor(schema: WholeSchema, { from, blankAsAbsent, blankAsNull, timeZone }: ValidateOptions): Checker {
  if (from !== undefined && from !== 'json' && from !== 'text') throw mistake("`from` must be 'json' or 'text'.");
  if (timeZone !== undefined && !aTimeZone.accepts(timeZone))
    throw mistake(`\`timeZone\` must be ${aTimeZone.wanted}.`);
  const reading = from ? { from, blankAsAbsent, blankAsNull, timeZone } : { from: 'value' as const, timeZone };
  return buildChecker(schema, 'the schema', from || timeZone ? reading : undefined, true);
}

function checkNow(schema: WholeSchema, value: unknown, options: ValidateOptions, caller: string): Verdict {
  const checker = checkerFor(schema, options);
  const verdict = checker.async ? undefined : checkValue(checker, value, options);
  if (verdict && !(verdict instanceof Promise)) return verdict;
  verdict?.catch(() => {});
  throw mistake(`${caller} cannot wait for an async schema. Use ${caller}Async.`);
}

function resultOf({ outputs, failures }: Verdict, { locale = en }: ValidateOptions): ValidationResult<unknown> {
  if (!failures) return { success: true, output: outputs.value };
  return { success: false, errors: failures.map((failure) => describe(failure, locale, 'nothing')) };
}

function outputOf(verdict: Verdict, { locale }: ValidateOptions): unknown {
  if (!verdict.failures) return verdict.outputs.value;
  throw locale ? new InvalidInput(verdict, 'nothing', locale) : new InvalidValue(verdict, 'nothing');
}

/** Checks a value, and gives its output or its errors. For a grouped model, pass `g.resolve(model, group)`. */
export function validate<T extends SyncSchema>(
  schema: T,
  value: unknown,
  options: ValidateOptions = {},
): ValidationResult<OutputOf<T>> {
  return resultOf(checkNow(schema, value, options, 'validate'), options);
}

/** `validate`, for a schema with async rules. */
export async function validateAsync<T extends WholeSchema>(
  schema: T,
  value: unknown,
  options: ValidateOptions = {},
): Promise<ValidationResult<OutputOf<T>>> {
  return resultOf(await checkValue(checkerFor(schema, options), value, options), options);
}

/** Gives the output, or throws a `ValidationError`, which a handler answers with a 400. */
export function assertValid<T extends SyncSchema>(
  schema: T,
  value: unknown,
  options: ValidateOptions = {},
): OutputOf<T> {
  return outputOf(checkNow(schema, value, options, 'assertValid'), options);
}

/** `assertValid`, for a schema with async rules. */
export async function assertValidAsync<T extends WholeSchema>(
  schema: T,
  value: unknown,
  options: ValidateOptions = {},
): Promise<OutputOf<T>> {
  return outputOf(await checkValue(checkerFor(schema, options), value, options), options);
}

/**
 * Narrows a type, or throws: a 400 with that detail, or that problem.
 *
 * @example
 * ensure(user, problems.userNotFound({ id }));
 */
export function ensure(condition: unknown, failure: string | Problem | (() => Problem)): asserts condition {
  if (condition) return;
  if (typeof failure === 'function') throw failure();
  // From JavaScript this may be any error, whose message must not become a detail.
  throw typeof failure === 'object' ? failure : new Problem(400, failure);
}
