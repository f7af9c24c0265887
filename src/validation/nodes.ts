// A schema is read once into a tree of nodes, which the runner walks and the compiler turns into code.

import { mistake } from '../basics/mistake.ts';
import { AS_IS, type Convert, convertDeep, converterFor, type Reading } from './conversion.ts';
import {
  type AnySchema,
  type Choice,
  contains,
  type Item,
  isChoice,
  isGrouped,
  isPure,
  isSealed,
  isWalked,
  itemOf,
} from './valibot.ts';

/** What becomes of the keys or items that have no schema of their own. */
export type Rest = 'strip' | 'keep' | 'refuse' | Node;

export interface Field {
  key: string;
  /** Missing if the group lacks the field. */
  node: Node | undefined;
  /** Every object inherits a `constructor`, but a getter on a result's class counts as its field. */
  mustOwn: boolean;
}

/** One item of a pipe after the first: an action, or a further schema. */
export interface Step {
  item: Item;
  pure: boolean;
  node?: Node;
}

export interface Tag {
  key: string;
  node: Node;
}

/** `optional` and its kin take the empty values that are marked here; `nonOptional` and its kin refuse them. */
interface Wrapper {
  inner: Node;
  null: boolean;
  undefined: boolean;
}

type Shape =
  | { kind: 'leaf' }
  | { kind: 'whole'; hasCallback: boolean }
  | { kind: 'pipe'; first: Node; steps: Step[] }
  | ({ kind: 'optional' } & Wrapper)
  | ({ kind: 'required' } & Wrapper)
  | { kind: 'object'; fields: Field[]; known: Set<string>; rest: Rest; keys: Node | undefined }
  | { kind: 'array'; items: Node[]; rest: Rest }
  | { kind: 'union'; options: Node[] }
  | { kind: 'intersect'; options: Node[] }
  | { kind: 'variant'; options: Node[]; tags: Tag[][] }
  | { kind: 'lazy' };

/** For JSON, it clears `trace.complete` if any key or value has passed without being looked at. */
export type Compiled = (value: unknown, trace: { complete: boolean }) => unknown;

export type Node = Shape & {
  schema: Item;
  reading: Reading;
  convert: Convert | undefined;
  /** No code of the user's runs in it, so running it twice does no harm. */
  pure: boolean;
  /** It is declared async, or holds something that is. */
  async: boolean;
  /** How many nodes and steps it holds. */
  size: number;
  /** The compiler's: how much work the node has seen, and its code. */
  heat: number;
  compiled: Compiled | undefined;
};

export type NodeOf<TKind extends Node['kind']> = Node & { kind: TKind };

const caches = new Map<string, WeakMap<Item, Node>>();

function cacheFor(reading: Reading): WeakMap<Item, Node> {
  const name = `${reading.from}${!reading.blankAsAbsent}${!reading.raw}`;
  const cache = caches.get(name) ?? new WeakMap();
  caches.set(name, cache);
  return cache;
}

export function nodeOf(schema: Item, reading: Reading = AS_IS): Node {
  const cache = cacheFor(reading);
  const known = cache.get(schema);
  if (known) return known;

  const children: Node[] = [];
  const shape = shapeOf(schema, reading, (child, childReading = reading) => {
    const node = nodeOf(child, childReading);
    children.push(node);
    return node;
  });
  const steps = shape.kind === 'pipe' ? shape.steps : [];
  const node: Node = Object.assign(shape, {
    schema,
    reading,
    convert: converterOf(shape, schema, reading),
    pure: isPureAlone(shape, schema) && children.every((child) => child.pure),
    async: schema.async === true || children.some((child) => child.async) || steps.some((step) => step.item.async),
    size: children.reduce((sum, child) => sum + child.size, 1 + steps.length),
    heat: 0,
    compiled: undefined,
  });
  cache.set(schema, node);
  return node;
}

/** The node of a schema that no group will reach. */
export function plainNodeOf(schema: AnySchema, name: string, reading?: Reading): Node {
  if (schema?.kind !== 'schema') throw mistake(`${name} must be a valibot schema.`);
  if (contains(itemOf(schema), isGrouped)) {
    throw mistake(
      `${name} has a g.field or g.rule, but no group reaches it. Write g.resolve(schema, group) in its place.`,
    );
  }
  return nodeOf(itemOf(schema), reading);
}

function converterOf(shape: Shape, schema: Item, reading: Reading): Convert | undefined {
  if (shape.kind === 'pipe' || reading.from === 'value') return undefined;
  return shape.kind === 'whole' ? (value) => convertDeep(schema, value, reading) : converterFor(schema, reading);
}

function isPureAlone(shape: Shape, schema: Item): boolean {
  if (typeof schema.message === 'function') return false;
  if (shape.kind === 'pipe')
    return shape.steps.every(({ pure, item }) => pure && !item['~stage'] && typeof item.message !== 'function');
  return shape.kind !== 'whole' && shape.kind !== 'lazy' && typeof schema.default !== 'function';
}

/** Reads a schema that is inside another. */
type Child = (schema: Item, reading?: Reading) => Node;

function shapeOf(schema: Item, reading: Reading, child: Child): Shape {
  if (isSealed(schema)) return wholeOf(schema);
  if (!isWalked(schema)) return isPure(schema) ? { kind: 'leaf' } : wholeOf(schema);
  if (schema.pipe) return pipeOf(schema.pipe, reading, child);
  if (schema.wrapped) return wrapperOf(schema.type, child(schema.wrapped));
  if (isChoice(schema)) return choiceOf(schema, child);
  if (schema.type === 'lazy') return { kind: 'lazy' };
  if (schema.entries || schema.type === 'record') return objectOf(schema, child);
  return { kind: 'array', rest: restOf(schema, child), items: schema.items?.map((item) => child(item)) ?? [] };
}

function pipeOf(pipe: [Item, ...Item[]], reading: Reading, child: Child): Shape {
  const first = child(pipe[0]);
  const steps: Step[] = [];
  for (const item of pipe.slice(1)) {
    if (item.kind === 'schema') steps.push({ item, pure: true, node: child(item, laterReading(pipe, reading)) });
    else if (item.kind !== 'metadata') steps.push({ item, pure: isPure(item) });
  }
  return { kind: 'pipe', first, steps };
}

/** A later schema gets what the pipe has made, which is no longer the request's text, but may be JSON again. */
function laterReading(pipe: Item[], reading: Reading): Reading {
  const isJson = reading.from !== 'value' && pipe.some(({ type }) => type === 'parse_json');
  return isJson ? { ...reading, from: 'json' } : AS_IS;
}

function wrapperOf(type: string, inner: Node): Shape {
  return {
    kind: type.startsWith('non_') ? 'required' : 'optional',
    inner,
    null: type.includes('null'),
    undefined: type !== 'exact_optional' && !type.endsWith('nullable'),
  };
}

function choiceOf(schema: Choice, child: Child): Shape {
  const { type } = schema;
  if (type !== 'variant') return { kind: type as 'union', options: schema.options.map((option) => child(option)) };
  const options = flatten(schema, []);
  return {
    kind: 'variant',
    options: options.map(({ option }) => child(option)),
    tags: options.map(({ option, keys }) => keys.map((key) => ({ key, node: child(tagOf(option, key)) }))),
  };
}

function objectOf(schema: Item, child: Child): Shape {
  const { entries = {}, '~omitted': omitted } = schema;
  const own = Object.keys(entries);
  const fields = (omitted ? judgedKeys(own, omitted) : own).map((key) => ({
    key,
    node: Object.hasOwn(entries, key) ? child(entries[key] as Item) : undefined,
    mustOwn: key in {},
  }));
  return {
    kind: 'object',
    fields,
    known: new Set(own.concat(omitted?.keys ?? [])),
    rest: restOf(schema, child),
    keys: schema.type === 'record' ? child(schema.key as Item, AS_IS) : undefined,
  };
}

/** The keys that a group has, and those that it refuses, in the order of the model. */
function judgedKeys(own: string[], { order, keys, strip }: NonNullable<Item['~omitted']>): string[] {
  const judged = new Set(strip ? own : [...own, ...keys]);
  return [...new Set([...order, ...judged])].filter((key) => judged.has(key));
}

function restOf({ type, rest, item, value }: Item, child: Child): Rest {
  const other = rest ?? item ?? value;
  if (other) return child(other);
  if (type.startsWith('loose')) return 'keep';
  return type.startsWith('strict') ? 'refuse' : 'strip';
}

const INSIDE = 'inside v.message, v.config, v.fallback, v.cache, v.map or v.set';

/** A schema that valibot must run as a whole, with all that is in it: a sealed one, a map, a custom one. */
function wholeOf(schema: Item): Shape {
  if (contains(schema, (outer) => !outer.async && contains(outer, (inner) => inner.async === true))) {
    throw mistake(`an async rule ${INSIDE} would not be awaited. Make every schema around it async, up to that one.`);
  }
  if (contains(schema, (item) => item['~stage'] !== undefined)) {
    throw mistake(`a later stage ${INSIDE} would run too soon. Leave that call out.`);
  }
  const isCallback = (item: Item): boolean => item.kind === 'validation' && !isPure(item);
  return { kind: 'whole', hasCallback: contains(schema, isCallback) };
}

/** The objects of a variant and of those nested in it, each with the keys that pick it. */
function flatten(variant: Item, outerKeys: string[]): { option: Item; keys: string[] }[] {
  const keys = [...outerKeys, variant.key as string];
  return (variant.options as Item[]).flatMap((option) =>
    option.type === 'variant' ? flatten(option, keys) : [{ option, keys }],
  );
}

function tagOf(option: Item, key: string): Item {
  const tag = option.entries?.[key];
  if (!tag) throw mistake(`an option of a variant lacks its key "${key}". Give every option that key, in every group.`);
  return tag;
}

/** Whether an object may lack the key that has this schema. */
export function mayBeMissing({ type }: Item): boolean {
  return type === 'optional' || type === 'exact_optional' || type === 'nullish';
}
