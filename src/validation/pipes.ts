// The steps of a pipe: which may run after an error, and which wait for a later stage.
import { adopt, andThen, type MaybePromise } from '../basics/promises.ts';
import { isPure } from '../schema/checks.ts';
import { type Action, RUN, type Schema, type SchemaOf } from '../schema/form.ts';
import { STAGE } from '../schema/marks.ts';
import { longestTextAt, patternOf, stepsOf } from '../schema/steps.ts';
import type { Path } from '../schema/types.ts';
import { gather, type Members } from './gather.ts';
import { withExactIntegers } from './integers.ts';
import { type Build, type Check, fromDataset, type Outcome, refuse } from './outcome.ts';
import { type Reading, shared, unconverted } from './reading.ts';
import { mustStop, type Scope } from './scope.ts';
import { withSyncVerdict } from './verdicts.ts';

/** Takes the outcome of the steps before it, and gives that of all of them and itself. */
type RunStep = (earlier: Outcome, scope: Scope) => MaybePromise<Outcome>;

export function buildPipe(pipe: SchemaOf<'pipe'>, reading: Reading, build: Build): Check {
  const [first, ...rest] = stepsOf(pipe);
  const checkFirst = build(first, reading);
  // A later schema gets what the pipe has made, which is no longer the request's text, but may be JSON again.
  const isSent = reading.from === 'json' || reading.from === 'text' || reading.isDefault;
  const parsesJson = isSent && rest.some(({ type }) => type === 'parse_json');
  const laterReading = (): Reading => (parsesJson ? shared({ ...reading, from: 'json' }) : unconverted(reading));
  const steps = rest.map((step, index): RunStep => {
    if (step.kind === 'schema') return schemaStep(build(step, laterReading()));
    const run = actionStep(step, buildAction(step, pipe), patternOf(step) ? longestTextAt(rest, index) : Infinity);
    return step[STAGE] ? deferredStep(run, step[STAGE]) : run;
  });

  const runFrom = (start: number, earlier: MaybePromise<Outcome>, scope: Scope): MaybePromise<Outcome> => {
    let outcome = earlier;
    for (let index = start; index < steps.length; index++) {
      if (outcome instanceof Promise) return resume(index, outcome, scope);
      if (outcome.failures && rest[index]?.kind !== 'validation') return { ...outcome, untyped: true };
      outcome = steps[index]?.(outcome, scope) ?? outcome;
    }
    return outcome;
  };
  // With this closure in `runFrom`, every call of that would allocate room for it.
  const resume = (index: number, outcome: Promise<Outcome>, scope: Scope): Promise<Outcome> =>
    outcome.then((done) => runFrom(index, done, scope));
  return (input, scope) => runFrom(0, checkFirst(input, scope), scope);
}

function schemaStep(check: Check): RunStep {
  return (earlier, scope) => {
    if (mustStop(scope)) return earlier;
    return andThen(check(earlier.value, scope), (next) => ({ ...next, deferred: inTurn(earlier, next.deferred) }));
  };
}

/** Two steps of one pipe may each have rules that wait. */
function inTurn({ deferred: first }: Outcome, second: Outcome['deferred']): Outcome['deferred'] {
  if (!first || !second) return first ?? second;
  return (stage, scope) => andThen(first(stage, scope), (before) => (before.failures ? before : second(stage, scope)));
}

/** After an error, a pattern runs only on text that is at most this long. */
const MAX_REFUSED_TEXT = 1000;

function actionStep(action: Action, check: Check, longestText: number): RunStep {
  const { paths } = action;
  const pattern = patternOf(action);
  const isStateful = pattern?.global || pattern?.sticky;
  const pure = isPure(action);
  /** Whether it runs although the value has errors already. */
  const mayFollow = ({ failures = [], untyped }: Outcome, scope: Scope): boolean => {
    if (paths) return !failures.some((failure) => paths.some((path) => overlaps(path, failure.path)));
    return pure && !untyped && (scope.run.failFast !== 'field' || failures.every(({ path }) => path.length > 0));
  };

  return (earlier, scope) => {
    const { value, failures, deferred } = earlier;
    if ((failures && !mayFollow(earlier, scope)) || mustStop(scope)) return earlier;
    if (pattern && typeof value === 'string') {
      if (value.length > longestText || (failures && value.length > MAX_REFUSED_TEXT)) return earlier;
      // With the flag `g` or `y`, a pattern starts where its last match ended, even if that was in another request.
      if (isStateful) pattern.lastIndex = 0;
    }
    return failures || deferred ? extend(earlier, check(value, scope)) : check(value, scope);
  };
}

/** Adds what a further check of the same value has found. */
function extend({ failures, untyped, deferred }: Outcome, later: MaybePromise<Outcome>): MaybePromise<Outcome> {
  return andThen(later, (next) => ({
    value: next.value,
    failures: failures && next.failures ? [...failures, ...next.failures] : (failures ?? next.failures),
    untyped: untyped || next.untyped,
    deferred,
  }));
}

/** In the paths of `v.partialCheck`, `$` stands for every index. */
function overlaps(named: Path, failed: Path): boolean {
  return named
    .slice(0, failed.length)
    .every((key, at) => key === failed[at] || (key === '$' && typeof failed[at] === 'number'));
}

/** Remembers a rule, and the value that it would have seen, for when its stage comes. */
function deferredStep(run: RunStep, ownStage: number): RunStep {
  return (earlier, scope) => {
    const { value } = earlier;
    scope.run.lastStage = Math.max(scope.run.lastStage, ownStage);
    // Both sides of an intersection may hold this.
    let done: MaybePromise<Outcome> | undefined;
    const deferred: Outcome['deferred'] = (stage, later) =>
      andThen(earlier.deferred?.(stage, later) ?? { value }, (before) => {
        if (stage !== ownStage) return before;
        done ??= run({ value, failures: before.failures }, later);
        return done;
      });
    return { ...earlier, deferred };
  };
}

function buildAction(given: Action, pipe: Schema): Check {
  const action = withSyncVerdict(given);
  const check = runningOwnCode(action, given);
  if (action.type === 'check_items') return buildCheckItems(action);
  if (action.type !== 'parse_json' || Reflect.get(action, 'config')) return check;
  return (text, scope) =>
    andThen(check(text, scope), (parsed) => {
      if (parsed.failures) return parsed;
      const value = withExactIntegers(parsed.value, () => String(text), pipe);
      scope.run.needsClosures ||= value !== parsed.value;
      return { value };
    });
}

/** `step` is the action that the errors name. */
function runningOwnCode(action: Action, step: Action): Check {
  return (value, scope) => {
    const dataset = action[RUN]({ value, typed: true }, scope.run.config);
    if (dataset instanceof Promise) return dataset.then((done) => fromDataset(done, step, scope));
    return fromDataset(dataset, step, scope);
  };
}

/** valibot's own `checkItems` starts every item at once and never stops. */
function buildCheckItems(action: Action): Check {
  const test = action.requirement as (item: unknown, index: number, items: unknown[]) => unknown;
  const members: Members<unknown[], unknown> = {
    check: (items, index, scope) =>
      andThen(adopt(test(items[index], index, items)), (value) =>
        value ? { value } : refuse(action, items[index], scope),
      ),
    keyAt: (_, index) => index,
  };
  // A copy of the action may have code of its own, which still has its say.
  const checkRest = runningOwnCode({ ...action, requirement: () => true }, action);
  return (value, scope) => {
    const items = Array.isArray(value) ? value : [];
    return andThen(gather(members, items, items.length, value, scope), (outcome) =>
      outcome.failures || action.async ? outcome : checkRest(value, scope),
    );
  };
}
