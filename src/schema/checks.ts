// What can be told of an action without running it, and how a check of this library's reports an issue.
import { getGlobalMessage, getSchemaMessage, getSpecificMessage } from 'valibot';
import { mistake } from '../basics/mistake.ts';
import type { MaybePromise } from '../basics/promises.ts';
import type { Action, Step } from './form.ts';
import { type Marks, RULE } from './marks.ts';
import type { Config, Dataset, Issue, OwnRule } from './types.ts';

/** valibot's actions that call no function of the user's, although their `requirement` is not plain data. */
// biome-ignore format: a table
const PLAIN_ACTIONS = [
  'integer', 'safe_integer', 'finite', 'url', 'credit_card', 'imei', 'isbn', 'empty', 'non_empty', 'trimmed',
  'non_trimmed', 'trim', 'trim_start', 'trim_end', 'to_lower_case', 'to_upper_case', 'to_bigint', 'to_boolean',
  'to_date', 'to_number', 'to_string', 'normalize', 'brand', 'flavor', 'readonly', 'parse_boolean',
];

/** Whether the action holds no function of the user's. Such a one may run twice, or after another rule has failed. */
export function isPure({ type, async, requirement, [RULE]: rule }: Action): boolean {
  if (rule) return rule.pure;
  return !async && ((requirement !== undefined && typeof requirement !== 'function') || PLAIN_ACTIONS.includes(type));
}

/** A `g.field` or a `g.rule` that no group has resolved. */
export function isUnresolved({ type }: Step): boolean {
  return type === 'grouped_field' || type === 'grouped_rule';
}

export interface IssueDetails {
  input?: unknown;
  expected?: string;
  path?: Issue['path'];
}

/** Given to valibot as the message of last resort, so that any other is known to be the user's. */
export const NO_MESSAGE = '';

/** Adds an issue as valibot does, with the message that the step, valibot's stores or the config give it. */
export function report(step: Step, label: string, dataset: Dataset, config: Config, details: IssueDetails = {}): Issue {
  const { kind, type, reference } = step;
  const { expected = step.expects ?? null, path } = details;
  const { lang, abortEarly, abortPipeEarly } = config;
  const input = 'input' in details ? details.input : dataset.value;
  const received = nameOf(input);
  const issue = {
    kind,
    type,
    input,
    expected,
    received,
    message: `Invalid ${label}: ${expected ? `Expected ${expected} but received` : 'Received'} ${received}`,
    requirement: kind === 'schema' ? undefined : step.requirement,
    path,
    issues: undefined,
    lang,
    abortEarly,
    abortPipeEarly,
  };
  const message =
    step.message ??
    // Any function may be a key in that store.
    getSpecificMessage(reference as never, lang) ??
    (kind === 'schema' ? getSchemaMessage(lang) : undefined) ??
    config.message ??
    getGlobalMessage(lang);
  if (message !== undefined) issue.message = typeof message === 'function' ? message(issue) : message;
  if (kind === 'schema') dataset.typed = false;
  dataset.issues ??= [];
  dataset.issues.push(issue);
  return issue;
}

function nameOf(input: unknown): string {
  if (typeof input === 'string') return `"${input}"`;
  if (Object(input) === input) return Object.getPrototypeOf(input)?.constructor?.name ?? 'null';
  return typeof input === 'symbol' ? 'symbol' : String(input);
}

/** A sync valibot schema, like `v.safeParse`, takes a promise for a dataset with no issues. This one objects. */
export function onlyIfAwaited<T extends Dataset>(dataset: MaybePromise<T>): MaybePromise<T> {
  if (!(dataset instanceof Promise)) return dataset;
  const get = (): never => {
    dataset.catch(() => {});
    throw mistake('an async rule was not awaited. Use v.parseAsync or v.safeParseAsync, and async schemas around it.');
  };
  return Object.defineProperty(dataset, 'issues', { get, configurable: true });
}

/** A rule's words travel on its issue, since valibot may have run the rule inside a schema of its own. */
export function ruleOf(issue: Issue & Marks): OwnRule | undefined {
  return issue[RULE];
}
