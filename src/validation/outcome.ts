// What the runner carries down (a place and a scope) and what it brings back up (an outcome).
import type { Eventually } from '../basics/eventually.ts';
import type { Node } from './nodes.ts';
import { addIssue, type Config, type Dataset, type Issue, type Item, type Key } from './valibot.ts';

/** `false`: every error. `'field'`: the first error of each field. `true`: the first error of all. */
export type FailFast = boolean | 'field';

/** Where a value is. A root has no parent, and its key names the part of the request. */
export interface Place {
  parent: Place | undefined;
  key: Key;
  /** Kept only below a union or an intersection, whose options come to the same places again. */
  children?: Record<Key, Place> | undefined;
  seen?: Seen | undefined;
}

/** What a node, or an action, has found at a place. A chain is far smaller than a map, and a body may have 100,000 places. */
export interface Seen {
  checker: Node | Item;
  input: unknown;
  outcome: Eventually<Outcome>;
  earlier: Seen | undefined;
}

export interface Failure {
  place: Place;
  issue: Issue;
  /** The schema or action that refused the value. */
  source: Item;
  /** Set where valibot's issue type does not say it. */
  reason: 'required' | 'not_allowed' | 'unknown_key' | 'repeated' | 'unreadable' | 'too_complex' | undefined;
}

/** Runs the rules that waited for a stage. */
export type Later = (stage: number, scope: Scope) => Eventually<Outcome>;

export interface Outcome {
  value: unknown;
  failures?: Failure[] | undefined;
  /** The value does not have its schema's type, so no further rule can judge it. */
  untyped?: boolean | undefined;
  later?: Later | undefined;
}

export interface RunOptions {
  failFast: FailFast;
  errors: number;
  concurrency: number;
  config: Config;
}

/** The state of one validation. */
export interface Run {
  options: RunOptions;
  /** Set from outside when nobody waits for the verdict any more. */
  caller: { expired: boolean } | undefined;
  crashed: boolean;
  lastStage: number;
  /** How many more workers may wait for an async rule. */
  spare: number;
  /** What each lazy schema stands for, and how many more new ones may be met below a union. */
  targets: Map<Node, Eventually<Item> | undefined> | undefined;
  credit: number;
}

/** A count of errors. Each option of a union has its own, since its errors may come to nothing. */
export interface Scope {
  run: Run;
  /** How many more errors may be found. */
  room: number;
  /** Something was left unchecked for lack of room. */
  cut: boolean;
  /** Other options may visit the same places. */
  shared: boolean;
}

export function newScope(run: Run, shared: boolean): Scope {
  return { run, room: run.options.failFast === true ? 1 : run.options.errors, cut: false, shared };
}

/** Asked before anything new starts. */
export function mustStop(scope: Scope): boolean {
  if (scope.room > 0 && !scope.run.crashed && !scope.run.caller?.expired) return false;
  scope.cut = true;
  return true;
}

export function rootPlace(key: Key): Place {
  return { parent: undefined, key };
}

export function pathOf(place: Place): Key[] {
  const path: Key[] = [];
  for (let at = place; at.parent; at = at.parent) path.push(at.key);
  return path.reverse();
}

export function rootOf(place: Place): Key {
  return place.parent ? rootOf(place.parent) : place.key;
}

/** The outcome of a value that the runner itself refuses, on behalf of a schema. */
export function refuse(source: Item, value: unknown, place: Place, scope: Scope, reason?: Failure['reason']): Outcome {
  const issue = addIssue(source, 'type', { value }, scope.run.options.config);
  scope.room--;
  const failure = { place, issue, source, reason: reason ?? (value === undefined ? 'required' : undefined) };
  return { value, failures: [failure], untyped: source.kind === 'schema' };
}

/** The outcome of something that valibot has run. */
export function fromDataset(dataset: Dataset, source: Item, place: Place, scope: Scope): Outcome {
  const { value, issues, typed } = dataset;
  return issues ? { value, failures: failuresOf(issues, source, place, scope), untyped: !typed } : { value };
}

function failuresOf(issues: Issue[], source: Item, place: Place, scope: Scope): Failure[] {
  if (issues.length > scope.room) scope.cut = true;
  const failures = issues.slice(0, Math.max(scope.room, 1)).map((issue): Failure => {
    const at = (issue.path ?? []).reduce<Place>((parent, { key }) => ({ parent, key: keyOf(key) }), place);
    return { place: at, issue, source, reason: reasonOf(issue) };
  });
  scope.room -= failures.length;
  return failures;
}

function keyOf(key: unknown): Key {
  return typeof key === 'number' || typeof key === 'string' ? key : '';
}

function reasonOf({
  kind,
  type,
  input,
  expected,
  reason,
}: Issue & Partial<Pick<Failure, 'reason'>>): Failure['reason'] {
  // The issue of a resolved schema that valibot has run for us.
  if (reason) return reason;
  if (kind !== 'schema') return undefined;
  if (input === undefined) return 'required';
  return expected === 'never' && type.startsWith('strict_') ? 'unknown_key' : undefined;
}

/** Adds what a further check of the same value has found. */
export function extend(earlier: Outcome, next: Outcome): Outcome {
  if (!earlier.failures && !earlier.later) return next;
  return {
    value: next.value,
    failures:
      next.failures && earlier.failures ? [...earlier.failures, ...next.failures] : (next.failures ?? earlier.failures),
    untyped: earlier.untyped || next.untyped,
    later: earlier.later,
  };
}
