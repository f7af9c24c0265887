// valibot's issues, made as valibot makes them.
import { getGlobalMessage, getSchemaMessage, getSpecificMessage } from 'valibot';
import { isAction } from './actions.ts';
import { insidesOf, RULE } from './insides.ts';
import type { Action, Config, Dataset, Issue, OwnRule, Schema } from './types.ts';

/** Given to valibot as the message of last resort, so that any other is known to be the user's. */
export const NO_MESSAGE = '';

export interface IssueDetails {
  /** The word after "Invalid" in valibot's own message. */
  label: string;
  input: unknown;
  expected?: string;
  path?: Issue['path'];
}

/** The issue has the message that the checker, valibot's stores or the config give it, in that order. */
export function issueOf(checker: Schema | Action, config: Config, details: IssueDetails): Issue {
  const { label, input, expected = checker.expects ?? null, path } = details;
  const { lang, abortEarly, abortPipeEarly } = config;
  const action = isAction(checker) ? checker : undefined;
  const received = nameOf(input);
  const issue = {
    kind: action?.kind ?? ('schema' as const),
    type: checker.name,
    input,
    expected,
    received,
    message: `Invalid ${label}: ${expected ? `Expected ${expected} but received` : 'Received'} ${received}`,
    requirement: action?.requirement,
    path,
    issues: undefined,
    lang,
    abortEarly,
    abortPipeEarly,
  };
  const message =
    checker.message ??
    // Any function may be a key in that store.
    getSpecificMessage(insidesOf(checker.source).reference as never, lang) ??
    (action ? undefined : getSchemaMessage(lang)) ??
    config.message ??
    getGlobalMessage(lang);
  if (message !== undefined) issue.message = typeof message === 'function' ? message(issue) : message;
  return issue;
}

function nameOf(input: unknown): string {
  if (typeof input === 'string') return `"${input}"`;
  if (typeof input === 'number' || typeof input === 'bigint' || typeof input === 'boolean') return String(input);
  if (typeof input !== 'object' && typeof input !== 'function') return typeof input;
  return (input && Object.getPrototypeOf(input)?.constructor?.name) ?? 'null';
}

export function addIssue(dataset: Dataset, issue: Issue): void {
  if (issue.kind === 'schema') dataset.typed = false;
  dataset.issues ??= [];
  dataset.issues.push(issue);
}

/** A rule's words travel on its issue, since valibot may have run the rule inside a schema of its own. */
export function withRule(issue: Issue, rule: OwnRule): Issue {
  return Object.assign(issue, { params: rule.params, [RULE]: rule });
}

export function ruleOf(issue: Issue & { [RULE]?: OwnRule }): OwnRule | undefined {
  return issue[RULE];
}
