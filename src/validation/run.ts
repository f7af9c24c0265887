// The runner's front door: values and their nodes in, outputs or failures out.

import { andThen, type Eventually } from '../basics/eventually.ts';
import type { OptionCheck } from '../basics/options.ts';
import { TooComplex } from './choices.ts';
import type { Node } from './nodes.ts';
import {
  type FailFast,
  type Failure,
  newScope,
  type Outcome,
  pathOf,
  type Run,
  type RunOptions,
  rootOf,
  rootPlace,
  type Scope,
} from './outcome.ts';
import { gather } from './scheduling.ts';
import { NO_MESSAGE } from './valibot.ts';
import { visit } from './visit.ts';

/** A value to check. Its name is the root of its failures' places. */
export interface Subject {
  name: string;
  /** Missing if the value is an output already. */
  node: Node | undefined;
  value: unknown;
}

export interface Verdict {
  outputs: Record<string, unknown>;
  failures: Failure[] | undefined;
  /** There may be more failures than the limit let through. */
  truncated: boolean;
}

export function runOptions(failFast: FailFast = false, errors = 100, concurrency = 16): RunOptions {
  return { failFast, errors, concurrency, config: { message: NO_MESSAGE } };
}

export const aFailFast: OptionCheck = {
  accepts: (value) => typeof value === 'boolean' || value === 'field',
  wanted: "true, false or 'field'",
};

/** Checks the subjects as one whole: a later stage starts only when all of them have passed the one before. */
export function run(subjects: Subject[], options: RunOptions, caller?: Run['caller']): Eventually<Verdict> {
  const state: Run = {
    options,
    caller,
    crashed: false,
    lastStage: 0,
    spare: options.failFast === true ? 0 : options.concurrency - 1,
    targets: undefined,
    credit: 1000,
  };
  const scope = newScope(state, false);
  const outputs: Record<string, unknown> = {};
  const conclude = ({ failures }: Outcome): Verdict =>
    failures ? refusalOf(outputs, failures, scope) : { outputs, failures, truncated: false };
  const giveUp = (error: unknown): Verdict => {
    state.crashed = true;
    if (error instanceof TooComplex) return conclude(error.outcome);
    throw error;
  };

  try {
    const first = gather(
      outputs,
      subjects.length,
      scope,
      (index) => {
        const { name, node, value } = subjects[index] as Subject;
        return node ? visit(node, value, rootPlace(name), scope) : { value };
      },
      (index, value) => {
        outputs[(subjects[index] as Subject).name] = value;
      },
    );
    const last = andThen(first, (outcome) => runStages(outcome, 1, scope));
    return last instanceof Promise ? last.then(conclude, giveUp) : conclude(last);
  } catch (error) {
    return giveUp(error);
  }
}

function runStages(outcome: Outcome, stage: number, scope: Scope): Eventually<Outcome> {
  if (outcome.failures || !outcome.later || stage > scope.run.lastStage) return outcome;
  return andThen(outcome.later(stage, scope), (done) => (done.failures ? done : runStages(outcome, stage + 1, scope)));
}

function refusalOf(outputs: Record<string, unknown>, failures: Failure[], scope: Scope): Verdict {
  const { failFast, errors } = scope.run.options;
  if (failFast === true) return { outputs, failures: failures.slice(0, 1), truncated: false };
  // Both sides of an intersection may bring one remembered failure.
  const listed = failFast === 'field' ? firstOfEachField(failures) : [...new Set(failures)];
  return { outputs, failures: listed.slice(0, errors), truncated: scope.cut || listed.length > errors };
}

function firstOfEachField(failures: Failure[]): Failure[] {
  const seen = new Set<string>();
  return failures.filter(({ place }) => {
    const field = JSON.stringify([rootOf(place), pathOf(place)]);
    return !seen.has(field) && seen.add(field);
  });
}
