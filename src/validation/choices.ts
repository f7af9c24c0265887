// Unions, variants, intersections and lazy schemas: the nodes that may come to one value more than once.

import { andThen, type Eventually } from '../basics/eventually.ts';
import { isRecord } from '../basics/values.ts';
import { has, missing } from './containers.ts';
import { mayBeMissing, type Node, type NodeOf, nodeOf, type Tag } from './nodes.ts';
import { mustStop, newScope, type Outcome, type Place, refuse, type Scope } from './outcome.ts';
import { gather } from './scheduling.ts';
import { coreOf, type Dataset, type Item, valuesOf } from './valibot.ts';
import { visit } from './visit.ts';

/** Ends a run whose lazy schemas cannot be remembered, and would take exponential time. */
export class TooComplex {
  readonly outcome: Outcome;
  constructor(outcome: Outcome) {
    this.outcome = outcome;
  }
}

/** Takes over an outcome that was found in a scope of its own. */
function charge(outcome: Outcome, scope: Scope): Outcome {
  const count = outcome.failures?.length ?? 0;
  if (count >= scope.run.options.errors) scope.cut = true;
  scope.room -= count;
  return outcome;
}

/** Checks a place only once for each node or action, so that no callback runs twice and a recursive union stays linear. */
export function visitOnce(
  checker: Node | Item,
  input: unknown,
  place: Place,
  scope: Scope,
  check: (scope: Scope) => Eventually<Outcome>,
): Eventually<Outcome> {
  const { run } = scope;
  if (!place.seen) run.credit += 8;
  // Each option makes its own objects from the fields of a query or a form.
  const isRebuilt = isContainer(input) && 'reading' in checker && checker.reading.from === 'text';
  let seen = place.seen;
  for (
    let steps = 0;
    seen && !(seen.checker === checker && (isRebuilt || Object.is(seen.input, input)));
    seen = seen.earlier
  ) {
    // A chain grows this long only if schemas or inputs are new each time.
    if (++steps > 256) run.credit--;
  }
  if (!seen) {
    // In a scope of its own, the outcome does not depend on the option that came first.
    const outcome = check(newScope(run, true));
    seen = { checker, input, outcome, earlier: place.seen };
    place.seen = seen;
  }
  return andThen(seen.outcome, (outcome) => charge(outcome, scope));
}

function isContainer(value: unknown): value is object {
  return typeof value === 'object' && value !== null;
}

/** Only a container of containers can make the work grow. In text, the nesting is still in the keys. */
function isNested(value: unknown, { reading }: Node): boolean {
  return (
    isContainer(value) &&
    (reading.from === 'text' || (Array.isArray(value) ? value : Object.values(value)).some(isContainer))
  );
}

export function visitLazy(node: NodeOf<'lazy'>, input: unknown, place: Place, scope: Scope): Eventually<Outcome> {
  const { run } = scope;
  const getter = node.schema.getter as (input: unknown) => Eventually<Item>;
  const giveUp = (): TooComplex =>
    new TooComplex(refuse({ ...node.schema, message: undefined }, null, place, scope, 'too_complex'));
  const open = (target: Eventually<Item>, inner: Scope): Eventually<Outcome> => {
    try {
      return andThen(target, (schema) => visit(nodeOf(schema, node.reading), input, place, inner));
    } catch (error) {
      // `limits.depth` does not reach a value that a pipe has parsed from text.
      throw error instanceof RangeError && error.message.includes('call stack') ? giveUp() : error;
    }
  };
  const once = (key: Node, target: () => Eventually<Item>): Eventually<Outcome> =>
    scope.shared && isNested(input, node)
      ? visitOnce(key, input, place, scope, (own) => open(target(), own))
      : open(target(), scope);

  run.targets ??= new Map();
  if (!run.targets.has(node)) {
    if (scope.shared && isNested(input, node)) run.credit--;
    // A getter that ignores the input is asked once in a run, even if it builds a new schema each time.
    run.targets.set(node, getter.length === 0 ? getter(input) : undefined);
  }
  if (run.credit < 0) throw giveUp();
  const target = run.targets.get(node);
  return target
    ? andThen(target, (schema) => once(nodeOf(schema, node.reading), () => schema))
    : once(node, () => getter(input));
}

export function visitUnion(
  node: Node,
  options: Node[],
  input: unknown,
  place: Place,
  scope: Scope,
): Eventually<Outcome> {
  const failed: Outcome[] = [];
  const tryNext = (): Eventually<Outcome> => {
    const option = options[failed.length];
    if (!option) return closest(node, options, failed, input, place, scope);
    if (mustStop(scope)) return { value: input };
    return andThen(visit(option, input, place, newScope(scope.run, true)), (outcome) => {
      if (!outcome.failures) return outcome;
      failed.push(outcome);
      return tryNext();
    });
  };
  return tryNext();
}

/** The errors of the option that the client most likely meant; the union's own if no option is even of that type. */
function closest(node: Node, options: Node[], failed: Outcome[], input: unknown, place: Place, scope: Scope): Outcome {
  const distances = failed.map((outcome, index) => distance(options[index] as Node, outcome, input, place));
  const least = Math.min(...distances);
  const best = failed[distances.indexOf(least)];
  const hasOwnMessage = node.kind === 'union' && node.schema.message !== undefined;
  if (best && !hasOwnMessage && (least < Infinity || failed.length === 1)) return charge(best, scope);
  return refuse(node.schema, input, place, scope);
}

/** A wrong type weighs most, then a wrong tag, then each key that the option does not know, then each error. */
function distance(option: Node, { failures = [] }: Outcome, input: unknown, place: Place): number {
  const mismatches = failures.filter(({ issue }) => issue.kind === 'schema');
  if (mismatches.some((failure) => failure.place === place)) return Infinity;
  const wrongTag = mismatches.some(({ place: at, issue }) => at.parent === place && issue.type === 'literal');
  const { entries = {} } = coreOf(option.schema);
  const shared = isRecord(input) ? Object.keys(entries).filter((key) => Object.hasOwn(input, key)).length : 0;
  return (wrongTag ? 1e9 : 0) - shared * 1e4 + failures.length;
}

export function visitVariant(node: NodeOf<'variant'>, input: unknown, place: Place, scope: Scope): Eventually<Outcome> {
  if (!isRecord(input)) return refuse({ ...node.schema, type: 'object' }, input, place, scope);
  const isSent = ({ key }: Tag): boolean => has(input, { key, mustOwn: key in {} });
  // A tag with a callback is judged with its object, so that the callback runs once.
  const isWrong = (tag: Tag): boolean =>
    isSent(tag)
      ? tag.node.pure &&
        (visit(tag.node, input[tag.key], place, newScope(scope.run, false)) as Outcome).failures !== undefined
      : !mayBeMissing(tag.node.schema);

  const wrongAt = node.tags.map((tags) => tags.findIndex(isWrong));
  const matches = node.options.filter((_, index) => wrongAt[index] === -1);
  if (matches.length === 1) return visit(matches[0] as Node, input, place, scope);
  if (matches.length > 1 || wrongAt.length === 0) return visitUnion(node, matches, input, place, scope);

  const deepest = Math.max(...wrongAt);
  const nearest = node.tags.flatMap((tags, index) => (wrongAt[index] === deepest ? (tags[deepest] as Tag) : []));
  const [tag] = nearest as [Tag];
  if (!isSent(tag) && node.schema.message === undefined) return missing(node.schema, tag.node, tag.key, place, scope);
  const schemas = nearest.filter(({ key }) => key === tag.key).map((each) => coreOf(each.node.schema));
  const source = {
    ...node.schema,
    '~values': schemas.flatMap((schema) => valuesOf(schema) ?? schema.type),
    expects: `(${schemas.map(({ expects }) => expects).join(' | ')})`,
  };
  return refuse(source, input[tag.key], { parent: place, key: tag.key }, scope);
}

export function visitIntersect(
  node: NodeOf<'intersect'>,
  input: unknown,
  place: Place,
  scope: Scope,
): Eventually<Outcome> {
  const { options, schema } = node;
  // Each side would report the same wrong type.
  if (options[0]?.kind === 'object' && !isRecord(input)) return visit(options[0], input, place, scope);
  const values: unknown[] = [];
  const inner = { ...scope, shared: true };
  const all = gather(
    input,
    options.length,
    inner,
    (index) => visit(options[index] as Node, input, place, inner),
    (_, value) => values.push(value),
  );
  return andThen(all, (outcome) => {
    scope.cut ||= inner.cut;
    if (outcome.failures) return charge(outcome, scope);
    if (inner.cut) return outcome;
    // valibot merges the outputs, from options that only hand them over.
    const given = values.map((value) => ({ '~run': (): Dataset => ({ value, typed: true }) }));
    return andThen(schema.reference(given)['~run']({ value: input }, {}), (merged) =>
      merged.issues ? refuse(schema, input, place, scope) : { ...outcome, value: merged.value },
    );
  });
}
