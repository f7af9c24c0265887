// Values and their checkers in, outputs or failures out.
import { andThen, type MaybePromise } from '../basics/promises.ts';
import { DECLINED } from '../compile/index.ts';
import { formOf } from '../schema/form.ts';
import { outlineOf } from '../schema/outline.ts';
import type { WholeSchema } from '../schema/standard.ts';
import { unlessBlank } from './blanks.ts';
import type { Checker } from './checker.ts';
import { gather, type Members } from './gather.ts';
import { pathToRounded, withExactIntegers } from './integers.ts';
import { isOrdinary, MAX_DEPTH } from './ordinary.ts';
import { type Failure, type Outcome, type Reason, refuse, TOO_COMPLEX, withoutTwins } from './outcome.ts';
import { type CheckOptions, type Occasion, type Retype, type Scope, startRun } from './scope.ts';

/** A value to check. Its name is the root of its errors, and the key of its output. */
export interface Subject {
  name: string;
  checker: Checker;
  value: unknown;
  /** Gives the JSON from which the value was parsed, for the digits of a long integer. */
  jsonText?: (() => string) | undefined;
  /** For a multipart body. */
  retype?: Retype | undefined;
  /** How deep JSON may nest. */
  maxDepth?: number;
  /** For JSON that is not ordinary. It throws if the value nests too deep, or has a key that reaches a prototype. */
  guard?(value: unknown, maxDepth: number): unknown;
}

/** Its path starts with the name of its subject, whose schema this is. */
export interface SubjectFailure extends Failure {
  schema: WholeSchema;
}

export interface Verdict {
  outputs: Record<string, unknown>;
  failures: SubjectFailure[] | undefined;
  /** There may be more failures than the limit let through. */
  truncated: boolean;
}

/** A subject that compiled code has not passed. */
interface Pending {
  subject: Subject;
  value: unknown;
  /** It is JSON that may have a long number. */
  isOdd: boolean;
}

/** Checks the subjects as one whole: a later stage starts only when all of them have passed the one before. */
export function check(subjects: Subject[], options: CheckOptions, occasion: Occasion = {}): MaybePromise<Verdict> {
  const outputs: Verdict['outputs'] = {};
  let pending: Pending[] | undefined;
  for (const subject of subjects) {
    const { name, checker, retype, maxDepth = MAX_DEPTH } = subject;
    const { schema, reading, compiled } = checker;
    const value =
      typeof subject.value === 'string' ? unlessBlank(subject.value, outlineOf(schema), reading) : subject.value;
    const output = retype || !compiled ? DECLINED : compiled(value, maxDepth);
    outputs[name] = output;
    if (output !== DECLINED) continue;
    pending ??= [];
    pending.push(pendingOf(subject, value));
  }
  return pending
    ? runClosures(pending, outputs, startRun(options, occasion))
    : { outputs, failures: undefined, truncated: false };
}

function pendingOf(subject: Subject, value: unknown): Pending {
  const { checker, jsonText, guard, maxDepth = MAX_DEPTH } = subject;
  const isOdd = checker.reading.from === 'json' && !isOrdinary(value, maxDepth);
  if (!isOdd) return { subject, value, isOdd };
  guard?.(value, maxDepth);
  return { subject, value: jsonText ? withExactIntegers(value, jsonText, outlineOf(checker.schema)) : value, isOdd };
}

const SUBJECTS: Members<Pending[], Verdict['outputs']> = {
  check: (all, index, scope) => checkSubject(all[index] as Pending, scope),
  keyAt: (all, index) => all[index]?.subject.name,
  keep(outputs, value, index, all) {
    outputs[(all[index] as Pending).subject.name] = value;
  },
};

function checkSubject({ subject, value, isOdd }: Pending, scope: Scope): MaybePromise<Outcome> {
  const refuseWhole = (reason: Reason): Outcome =>
    refuse(formOf({ kind: 'schema', type: 'number' }), null, scope, reason);
  const giveUp = (error: unknown): Outcome => {
    // `limits.depth` does not reach a value that a pipe has parsed from text.
    const isOverflow = error instanceof RangeError && error.message.includes('call stack');
    if (error !== TOO_COMPLEX && !isOverflow) throw error;
    scope.run.crashed = true;
    return refuseWhole('too_complex');
  };
  const refuseRounded = (outcome: Outcome): Outcome => {
    const path = outcome.failures ? undefined : pathToRounded(outcome.value);
    if (!path) return outcome;
    return { value, failures: refuseWhole('unsafe_integer').failures?.map((failure) => ({ ...failure, path })) };
  };
  // The text of a result has been parsed with every digit.
  const mayBeRounded = isOdd && !subject.jsonText && !subject.checker.reading.isResult;
  scope.run.retype ??= subject.retype;
  scope.run.needsClosures ||= isOdd || subject.retype !== undefined;
  try {
    const checked = subject.checker.check(value, scope);
    const outcome = mayBeRounded ? andThen(checked, refuseRounded) : checked;
    return outcome instanceof Promise ? outcome.catch(giveUp) : outcome;
  } catch (error) {
    return giveUp(error);
  }
}

function runClosures(pending: Pending[], outputs: Verdict['outputs'], scope: Scope): MaybePromise<Verdict> {
  const { run } = scope;
  const conclude = ({ failures, deferred }: Outcome, stage: number): MaybePromise<Verdict> => {
    if (failures) return refusalOf(failures, pending, outputs, scope);
    if (!deferred || stage > run.lastStage) return { outputs, failures, truncated: false };
    return andThen(deferred(stage, scope), ({ failures: late }) =>
      // Both sides of an intersection may hold a rule.
      conclude({ value: outputs, failures: late && withoutTwins(late), deferred }, stage + 1),
    );
  };
  return andThen(gather(SUBJECTS, pending, pending.length, outputs, scope), (outcome) => conclude(outcome, 1));
}

function refusalOf(all: Failure[], pending: Pending[], outputs: Verdict['outputs'], scope: Scope): Verdict {
  const { failFast, maxErrors } = scope.run;
  const listed = failFast === 'field' ? withoutTwins(all, true) : all;
  const failures = listed.slice(0, failFast === true ? 1 : maxErrors).map(({ path, issue, step, reason }) => {
    const { subject } = pending.find((each) => each.subject.name === path[0]) as Pending;
    return { path, issue, step, reason, schema: subject.checker.schema };
  });
  const isCut = (scope.truncated && !scope.run.crashed) || listed.length > maxErrors;
  return { outputs, failures, truncated: failFast !== true && isCut };
}
