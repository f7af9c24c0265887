// The steps of a pipe: which may run after an error, and which wait for a later stage.

import { adopt, andThen, type Eventually } from '../basics/eventually.ts';
import { visitOnce } from './choices.ts';
import type { Step } from './nodes.ts';
import {
  extend,
  type Failure,
  fromDataset,
  mustStop,
  type Outcome,
  type Place,
  pathOf,
  refuse,
  type Scope,
} from './outcome.ts';
import { gather } from './scheduling.ts';
import type { Dataset, Item, Key } from './valibot.ts';
import { visit } from './visit.ts';

export function runSteps(steps: Step[], from: number, start: Outcome, place: Place, scope: Scope): Eventually<Outcome> {
  let outcome = start;
  for (let index = from; index < steps.length; index++) {
    const step = steps[index] as Step;
    if (outcome.failures && step.item.kind !== 'validation') return { ...outcome, untyped: true };
    const next = step.item['~stage'] ? defer(step, outcome, place, scope) : runStep(step, outcome, place, scope);
    if (next instanceof Promise) return next.then((done) => runSteps(steps, index + 1, done, place, scope));
    outcome = next;
  }
  return outcome;
}

function runStep(step: Step, outcome: Outcome, place: Place, scope: Scope): Eventually<Outcome> {
  if ((outcome.failures && !mayFollow(step, outcome, outcome.failures, place, scope)) || mustStop(scope))
    return outcome;
  const { value } = outcome;
  const { item, node, pure } = step;
  if (node) return andThen(visit(node, value, place, scope), (next) => chain(outcome, next));
  if (!pure) return andThen(runCallback(item, value, place, scope), (next) => extend(outcome, next));
  const dataset = item['~run']({ value, typed: true }, scope.run.options.config) as Dataset;
  return extend(outcome, fromDataset(dataset, item, place, scope));
}

/** An action with code of the user's in it. */
function runCallback(item: Item, value: unknown, place: Place, scope: Scope): Eventually<Outcome> {
  const run = (own: Scope): Eventually<Outcome> =>
    item.type === 'check_items'
      ? checkItems(item, value as unknown[], place, own)
      : andThen(item['~run']({ value, typed: true }, own.run.options.config), (dataset) =>
          fromDataset(dataset, item, place, own),
        );
  // Two options may have one callback, each in a pipe of its own.
  return scope.shared ? visitOnce(item, value, place, scope, run) : run(scope);
}

/** Whether a validation runs although the value has errors already. */
function mayFollow({ item, pure }: Step, outcome: Outcome, failures: Failure[], place: Place, scope: Scope): boolean {
  const { paths } = item;
  if (paths) {
    const depth = pathOf(place).length;
    return !failures.some((failure) => paths.some((path) => overlaps(path, pathOf(failure.place).slice(depth))));
  }
  if (!pure || outcome.untyped) return false;
  return scope.run.options.failFast !== 'field' || !failures.some((failure) => failure.place === place);
}

/** In the paths of `v.partialCheck`, `$` stands for every index. */
function overlaps(named: readonly Key[], failed: Key[]): boolean {
  return named
    .slice(0, failed.length)
    .every((key, at) => key === failed[at] || (key === '$' && typeof failed[at] === 'number'));
}

/** valibot's own `checkItems` starts every item at once and never stops. */
function checkItems(action: Item, items: unknown[], place: Place, scope: Scope): Eventually<Outcome> {
  const test = action.requirement as (item: unknown, index: number, items: unknown[]) => unknown;
  return gather(items, items.length, scope, (key) =>
    andThen(adopt(test(items[key], key, items)), (ok) =>
      ok ? { value: items[key] } : refuse(action, items[key], { parent: place, key }, scope),
    ),
  );
}

/** Remembers a rule, and the value that it would have seen, for when its stage comes. */
function defer(step: Step, outcome: Outcome, place: Place, scope: Scope): Outcome {
  const { value, later } = outcome;
  const own = step.item['~stage'] as number;
  scope.run.lastStage = Math.max(scope.run.lastStage, own);
  // Both sides of an intersection may hold this.
  let done: Eventually<Outcome> | undefined;
  return {
    ...outcome,
    later: (stage, next) =>
      andThen(later?.(stage, next) ?? { value }, (before) => {
        if (stage !== own) return before;
        done ??= runStep(step, { value, failures: before.failures }, place, next);
        return done;
      }),
  };
}

/** Two schemas in one pipe may each have rules that wait. */
function chain(earlier: Outcome, next: Outcome): Outcome {
  const [first, second] = [earlier.later, next.later];
  if (!first || !second) return { ...next, later: first ?? second };
  return {
    ...next,
    later: (stage, scope) =>
      andThen(first(stage, scope), (before) => (before.failures ? before : second(stage, scope))),
  };
}
