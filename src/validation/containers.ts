// Objects and records, arrays and tuples.
import { adopt, andThen, type Eventually } from '../basics/eventually.ts';
import { isRecord } from '../basics/values.ts';
import { type Field, mayBeMissing, type Node, type NodeOf } from './nodes.ts';
import { type Outcome, type Place, refuse, type Scope } from './outcome.ts';
import { gather } from './scheduling.ts';
import { addIssue, type Dataset, type Item, type Key, NO_MESSAGE } from './valibot.ts';
import { defaultOf, visit } from './visit.ts';

export function visitObject(node: NodeOf<'object'>, input: unknown, place: Place, scope: Scope): Eventually<Outcome> {
  if (!isRecord(input)) return refuse(node.schema, input, place, scope);
  const { fields, known, rest } = node;
  const others = rest === 'strip' ? [] : Object.keys(input).filter((key) => !known.has(key) && key !== '__proto__');
  const output: Record<string, unknown> = {};

  const visitOther = (index: number): Eventually<Outcome> => {
    const key = others[index] as string;
    if (!node.keys) return visitRest(node, input[key], key, place, scope);
    const pair = (side: number): Eventually<Outcome> =>
      side === 0
        ? visit(node.keys as Node, key, { parent: place, key }, scope)
        : visitRest(node, input[key], key, place, scope);
    const both: unknown[] = [];
    return andThen(
      gather(both, 2, scope, pair, (_, value) => both.push(value)),
      (outcome) => {
        // A record's key schema may transform the key.
        if (!outcome.failures && both[0] !== '__proto__') others[index] = both[0] as string;
        return { ...outcome, value: both[1] };
      },
    );
  };

  return gather(
    output,
    fields.length + others.length,
    scope,
    (index) => {
      const field = fields[index];
      return field ? visitField(node, field, input, place, scope) : visitOther(index - fields.length);
    },
    (index, value) => {
      output[fields[index]?.key ?? (others[index - fields.length] as string)] = value;
    },
  );
}

export function visitArray(node: NodeOf<'array'>, input: unknown, place: Place, scope: Scope): Eventually<Outcome> {
  if (!Array.isArray(input)) return refuse(node.schema, input, place, scope);
  const { items, rest } = node;
  const output: unknown[] = [];
  return gather(
    output,
    rest === 'strip' ? items.length : Math.max(items.length, input.length),
    scope,
    (index) => {
      const item = items[index];
      return item
        ? visitChild(item, input[index], index, place, scope)
        : visitRest(node, input[index], index, place, scope);
    },
    (_, value) => output.push(value),
  );
}

export function has(input: Record<string, unknown>, { key, mustOwn }: Omit<Field, 'node'>): boolean {
  return mustOwn ? Object.hasOwn(input, key) : key in input;
}

function visitField(
  owner: Node,
  field: Field,
  input: Record<string, unknown>,
  place: Place,
  scope: Scope,
): Eventually<Outcome> | undefined {
  const { key, node } = field;
  const sent = has(input, field);
  if (!node) return visitOmitted(owner, sent ? input[key] : undefined, { parent: place, key }, scope);
  return sent ? visitChild(node, input[key], key, place, scope) : visitAbsent(owner, node, key, place, scope);
}

/** A field that the group lacks. */
function visitOmitted(owner: Node, value: unknown, place: Place, scope: Scope): Outcome | undefined {
  if (value === undefined || (value === null && !owner.reading.raw)) return undefined;
  const outcome = refuse({ ...owner.schema, expects: 'never', message: undefined }, value, place, scope, 'not_allowed');
  // The field is not part of the output, so the rest can still be judged.
  return { ...outcome, untyped: false };
}

function visitAbsent(
  owner: Node,
  node: Node,
  key: string,
  place: Place,
  scope: Scope,
): Eventually<Outcome> | undefined {
  const { schema } = node;
  const fill = (value: Eventually<unknown>): Eventually<Outcome> =>
    andThen(value, (filled) => visitChild(node, filled, key, place, scope));
  if (mayBeMissing(schema) && schema.default !== undefined) return fill(defaultOf(schema, undefined, scope));
  if ('fallback' in schema && schema.fallback !== undefined) {
    const { fallback } = schema;
    return andThen(typeof fallback === 'function' ? adopt(fallback()) : fallback, (value) => ({ value }));
  }
  return mayBeMissing(schema) ? undefined : missing(owner.schema, node, key, place, scope);
}

/** valibot's issue for a missing key, but with the message that is written on the field's own schema. */
export function missing(owner: Item, field: Node, key: string, place: Place, scope: Scope): Outcome {
  const source = { ...owner, message: messageOf(field) };
  const issue = addIssue(source, 'key', { value: undefined }, scope.run.options.config, { expected: `"${key}"` });
  scope.room--;
  return {
    value: undefined,
    failures: [{ place: { parent: place, key }, issue, source, reason: 'required' }],
    untyped: true,
  };
}

function messageOf(node: Node): unknown {
  if (node.schema.message !== undefined) return node.schema.message;
  if (node.kind === 'pipe') return messageOf(node.first);
  if (node.kind === 'optional' || node.kind === 'required') return messageOf(node.inner);
  // What `v.message` was given can only be learnt by making its schema fail, which is safe if that runs no callback.
  const { schema } = node;
  const failsAtOnce =
    node.kind === 'whole' && /^(string|number|boolean|date|array|picklist|enum|\w*object)$/.test(schema.type);
  if (schema.async || (node.kind !== 'leaf' && !failsAtOnce)) return undefined;
  const dataset = schema['~run']({ value: undefined }, { message: NO_MESSAGE }) as Dataset;
  return dataset.issues?.[0]?.message || undefined;
}

function visitRest(
  owner: NodeOf<'object' | 'array'>,
  value: unknown,
  key: Key,
  place: Place,
  scope: Scope,
): Eventually<Outcome> {
  if (typeof owner.rest === 'object') return visitChild(owner.rest, value, key, place, scope);
  if (owner.rest === 'keep') return { value };
  return refuse({ ...owner.schema, expects: 'never' }, key, { parent: place, key }, scope, 'unknown_key');
}

function visitChild(node: Node, value: unknown, key: Key, parent: Place, scope: Scope): Eventually<Outcome> {
  return visit(node, value, node.pure || !scope.shared ? { parent, key } : sharedPlace(parent, key), scope);
}

/** The same place for every option that comes to this key. */
function sharedPlace(parent: Place, key: Key): Place {
  parent.children ??= {};
  const { children } = parent;
  const place = Object.hasOwn(children, key)
    ? (children[key] as Place)
    : { parent, key, children: undefined, seen: undefined };
  children[key] = place;
  return place;
}
