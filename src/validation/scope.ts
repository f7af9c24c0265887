// What a check carries down: the state of one validation, and a count of its errors.
import { NO_MESSAGE } from '../schema/checks.ts';
import type { Schema } from '../schema/form.ts';
import type { Config } from '../schema/types.ts';

/** `false`: every error. `'field'`: the first error of each field. `true`: the first error of all. */
export type FailFast = boolean | 'field';

export interface CheckOptions {
  failFast?: FailFast | undefined;
  /** How many errors are listed. */
  errors?: number | undefined;
  /** How many async rules run at once. */
  concurrency?: number | undefined;
  timeZone?: string | undefined;
}

/** The request for which a check runs. */
export interface Occasion {
  /** The third argument of each rule's test. */
  readonly ruleRequest?: object | undefined;
  /** Once it has expired, no further rule starts. */
  deadline?: { readonly expired: boolean } | undefined;
}

/** With `jsonText`, the value is parsed JSON, in which no text is to be converted. */
export interface Retyped {
  value: unknown;
  jsonText?: () => string;
}

/** Gives a part of a multipart body as a schema wants it. `undefined` if it is right as it is. */
export type Retype = (schema: Schema, value: unknown) => Retyped | undefined;

/** The state of one validation. */
export interface Run {
  failFast: FailFast;
  maxErrors: number;
  /** Reaches every schema and action. */
  config: Config;
  deadline: Occasion['deadline'];
  crashed: boolean;
  /** The latest stage that a rule waits for. */
  lastStage: number;
  /** How many more workers may wait for an async rule. */
  idleWorkers: number;
  /** How many more new lazy schemas may be met below a choice. Each new value adds to it. */
  lazyBudget: number;
  retype: Retype | undefined;
  /** Compiled code knows neither the typed parts of a multipart body nor long integers. */
  needsClosures: boolean;
}

/** A count of errors. Each option of a union has its own, since its errors may come to nothing. */
export interface Scope {
  run: Run;
  errorsLeft: number;
  /** Something was left unchecked, because no errors were left. */
  truncated: boolean;
  /** Set below a union or an intersection, whose options may check one value by one schema again. */
  memo: Memo | undefined;
}

/** For each value, what has been worked out from it and something else. */
export type Memo = Map<unknown, MemoEntry>;

/** A chain is far smaller than a map, and a body may have 100,000 values. */
export interface MemoEntry {
  key: unknown;
  result: unknown;
  earlier: MemoEntry | undefined;
}

/** A few tens of milliseconds of work. */
const LAZY_BUDGET = 1000;

export function startRun(options: CheckOptions, { ruleRequest: request, deadline }: Occasion): Scope {
  const { failFast = false, errors = 100, concurrency = 16, timeZone } = options;
  return newScope({
    failFast,
    maxErrors: errors,
    config: { message: NO_MESSAGE, timeZone, request },
    deadline,
    crashed: false,
    lastStage: 0,
    idleWorkers: failFast === true ? 0 : concurrency - 1,
    lazyBudget: LAZY_BUDGET,
    retype: undefined,
    needsClosures: false,
  });
}

export function newScope(run: Run, memo?: Memo): Scope {
  return { run, errorsLeft: run.failFast === true ? 1 : run.maxErrors, truncated: false, memo };
}

/** Asked before anything new starts. */
export function mustStop(scope: Scope): boolean {
  if (scope.errorsLeft > 0 && !scope.run.crashed && !scope.run.deadline?.expired) return false;
  scope.truncated = true;
  return true;
}

/** What `make` gave for this value and key, which it is asked for once. Each kind of key has one type of result. */
export function remembered<T>(memo: Memo, value: unknown, key: unknown, make: () => T): T {
  for (let entry = memo.get(value); entry; entry = entry.earlier) if (entry.key === key) return entry.result as T;
  const result = make();
  memo.set(value, { key, result, earlier: memo.get(value) });
  return result;
}
