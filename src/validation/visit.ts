// The runner's walk: one function for each kind of node. Leaves and actions are left to valibot.

import { adopt, andThen, type Eventually } from '../basics/eventually.ts';
import { visitIntersect, visitLazy, visitOnce, visitUnion, visitVariant } from './choices.ts';
import { accelerate, REFUSED } from './compiler.ts';
import { visitArray, visitObject } from './containers.ts';
import { canRead } from './conversion.ts';
import type { Node, NodeOf } from './nodes.ts';
import { type Failure, fromDataset, type Outcome, type Place, refuse, type Scope } from './outcome.ts';
import { runSteps } from './pipes.ts';
import { type Dataset, type Item, valuesOf } from './valibot.ts';

export function visit(node: Node, input: unknown, place: Place, scope: Scope): Eventually<Outcome> {
  if (node.pure) {
    const value = accelerate(node, input);
    if (value !== REFUSED) return { value };
  } else if (scope.shared && (node.kind === 'pipe' || node.kind === 'leaf' || node.kind === 'whole')) {
    return visitOnce(node, input, place, scope, (own) => walk(node, input, place, own));
  }
  return walk(node, input, place, scope);
}

function walk(node: Node, input: unknown, place: Place, scope: Scope): Eventually<Outcome> {
  const value = node.convert ? node.convert(input) : input;
  switch (node.kind) {
    case 'leaf':
      return visitLeaf(node, value, place, scope);
    case 'whole':
      return visitWhole(node, value, place, scope);
    case 'pipe':
      return andThen(visit(node.first, value, place, scope), (first) => runSteps(node.steps, 0, first, place, scope));
    case 'optional':
      return visitOptional(node, value, place, scope);
    case 'required':
      return visitRequired(node, value, place, scope);
    case 'object':
      return visitObject(node, value, place, scope);
    case 'array':
      return visitArray(node, value, place, scope);
    case 'union':
      return visitUnion(node, node.options, value, place, scope);
    case 'variant':
      return visitVariant(node, value, place, scope);
    case 'intersect':
      return visitIntersect(node, value, place, scope);
    case 'lazy':
      return visitLazy(node, value, place, scope);
  }
}

function visitLeaf({ schema, reading }: Node, value: unknown, place: Place, scope: Scope): Outcome {
  const outcome = fromDataset(schema['~run']({ value }, scope.run.options.config) as Dataset, schema, place, scope);
  const failure = outcome.failures?.[0];
  if (failure && reading.from === 'text') failure.reason = reasonForText(value, schema) ?? failure.reason;
  return outcome;
}

function reasonForText(value: unknown, schema: Item): Failure['reason'] {
  if (Array.isArray(value)) return 'repeated';
  return typeof value === 'string' && isUnreadable(value, schema) ? 'unreadable' : undefined;
}

/** For a list of numbers, `7` is merely not on it, but `abc` is of the wrong type. */
function isUnreadable(text: string, schema: Item): boolean {
  return valuesOf(schema)?.every((value) => typeof value !== 'string' && !canRead(text, typeof value)) ?? false;
}

function visitWhole(node: NodeOf<'whole'>, value: unknown, place: Place, scope: Scope): Eventually<Outcome> {
  const { schema, reading, hasCallback } = node;
  const { failFast, config } = scope.run.options;
  // valibot has no cap on issues, so in a large value it may only look for the first.
  const large = schema.type !== 'custom' && remaining(value, 1000) < 0;
  const own = { ...config, abortEarly: large || failFast === true, abortPipeEarly: hasCallback, reading };
  return andThen(schema['~run']({ value }, own), (dataset) => {
    if (large && dataset.issues) scope.cut = true;
    return fromDataset(dataset, schema, place, scope);
  });
}

/** What is left of a budget after counting the values in this one. Stops below zero. */
function remaining(value: unknown, budget: number): number {
  let left = budget - 1;
  if (typeof value !== 'object' || value === null) return left;
  for (const item of Array.isArray(value) ? value : Object.values(value)) {
    if (left < 0) break;
    left = remaining(item, left);
  }
  return left;
}

function isEmpty(node: NodeOf<'optional' | 'required'>, value: unknown): boolean {
  return value === null ? node.null : value === undefined && node.undefined;
}

function visitOptional(node: NodeOf<'optional'>, value: unknown, place: Place, scope: Scope): Eventually<Outcome> {
  const filled =
    isEmpty(node, value) && node.schema.default !== undefined ? defaultOf(node.schema, value, scope) : value;
  const check = (input: unknown): Eventually<Outcome> =>
    isEmpty(node, input) ? { value: input } : visit(node.inner, input, place, scope);
  return filled === value ? check(value) : andThen(filled, check);
}

export function defaultOf(schema: Item, value: unknown, scope: Scope): Eventually<unknown> {
  return typeof schema.default === 'function'
    ? adopt(schema.default({ value }, scope.run.options.config))
    : schema.default;
}

function visitRequired(node: NodeOf<'required'>, value: unknown, place: Place, scope: Scope): Eventually<Outcome> {
  if (isEmpty(node, value)) return refuse(node.schema, value, place, scope);
  return andThen(visit(node.inner, value, place, scope), (outcome) =>
    !outcome.failures && isEmpty(node, outcome.value) ? refuse(node.schema, outcome.value, place, scope) : outcome,
  );
}
