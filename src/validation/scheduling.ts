// Runs many checks in order, with a bounded number in flight, and stays synchronous for as long as they are.
import type { Eventually } from './eventually.ts';
import { type Later, mustStop, type Outcome, type Run, type Scope } from './outcome.ts';

/** Checks one of many things. `undefined` means that there was nothing to check or to keep. */
type Visit = (index: number) => Eventually<Outcome> | undefined;
type Keep = (index: number, value: unknown) => void;

function widthOf({ options }: Run): number {
  return options.failFast === true ? 1 : options.concurrency;
}

/** Visits `count` things and joins their outcomes, in order, into one for `value`, which `keep` fills. */
export function gather(value: unknown, count: number, scope: Scope, visit: Visit, keep?: Keep): Eventually<Outcome> {
  const joined: Outcome = { value, failures: undefined, untyped: false, later: undefined };
  let waiting: Later[] | undefined;
  const join = (index: number, outcome: Outcome | undefined): void => {
    if (!outcome) return;
    keep?.(index, outcome.value);
    if (outcome.failures) {
      joined.failures = joined.failures?.concat(outcome.failures) ?? outcome.failures;
      joined.untyped ||= outcome.untyped;
    } else if (outcome.later) {
      const all = waiting ?? [];
      all.push(outcome.later);
      waiting = all;
      joined.later ??= (stage, next) => gather(value, all.length, next, (at) => all[at]?.(stage, next));
    }
  };

  for (let index = 0; index < count && !mustStop(scope); index++) {
    const outcome = visit(index);
    if (outcome instanceof Promise) {
      return visitInPool(outcome, index, count, scope, visit).then((outcomes) => {
        for (const [offset, each] of outcomes.entries()) join(index + offset, each);
        return joined;
      });
    }
    join(index, outcome);
  }
  return joined;
}

/** A few workers share the rest of the list, so a long one never holds a promise for each item. */
async function visitInPool(
  first: Promise<Outcome>,
  start: number,
  count: number,
  scope: Scope,
  visit: Visit,
): Promise<(Outcome | undefined)[]> {
  const outcomes: (Outcome | undefined)[] = [];
  let next = start;
  const work = async (): Promise<void> => {
    try {
      while (next < count && (next === start || !mustStop(scope))) {
        const offset = next++ - start;
        outcomes.push(undefined);
        outcomes[offset] = await (offset === 0 ? first : visit(start + offset));
      }
    } catch (error) {
      scope.run.crashed = true;
      throw error;
    }
  };
  await Promise.all(Array.from({ length: Math.min(widthOf(scope.run), count - start) }, work));
  return outcomes;
}

/** Starts a rule when fewer than `concurrency` are in flight. If there is no room for errors by then, it never starts. */
export function inTurn(scope: Scope, skipped: Outcome, rule: () => Eventually<Outcome>): Eventually<Outcome> {
  const { run } = scope;
  const finish = (): void => {
    const next = run.queue?.shift();
    if (next) next();
    else run.busy--;
  };
  const hold = (outcome: Promise<Outcome>): Promise<Outcome> =>
    outcome
      .catch((error: unknown) => {
        run.crashed = true;
        throw error;
      })
      .finally(finish);

  if (run.busy >= widthOf(run)) {
    const turn = new Promise<void>((resolve) => {
      run.queue ??= [];
      run.queue.push(resolve);
    });
    return hold(turn.then(() => (mustStop(scope) ? skipped : rule())));
  }
  const outcome = rule();
  if (!(outcome instanceof Promise)) return outcome;
  run.busy++;
  return hold(outcome);
}
