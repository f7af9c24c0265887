// What valibot's schemas look like from the inside. Other files use these types and questions, not their own guesses.
import { _addIssue, _standardSchema, type GenericSchema, type GenericSchemaAsync } from 'valibot';
import type { Eventually } from '../basics/eventually.ts';
import { mistake } from '../basics/mistake.ts';

export type AnySchema = GenericSchema | GenericSchemaAsync;
export type Key = string | number;

export interface Issue {
  kind: Item['kind'];
  type: string;
  input: unknown;
  expected: string | null;
  message: string;
  requirement?: unknown;
  path?: { key: unknown }[] | undefined;
}

export interface Dataset {
  value: unknown;
  typed?: boolean;
  issues?: Issue[] | undefined;
}

export interface Config {
  message?: unknown;
  abortEarly?: boolean | undefined;
  abortPipeEarly?: boolean | undefined;
}

/** A schema or an action. A pipe is a copy of its first schema with `pipe` added, so look at `pipe` first. */
export interface Item {
  kind: 'schema' | 'validation' | 'transformation' | 'metadata';
  type: string;
  async?: boolean;
  expects?: string | null;
  message?: unknown;
  reference(...args: unknown[]): Item;
  '~run'(dataset: Dataset, config: Config): Eventually<Dataset>;
  pipe?: [Item, ...Item[]];
  entries?: Record<string, Item>;
  items?: Item[];
  item?: Item;
  rest?: Item;
  key?: Item | string;
  value?: Item;
  wrapped?: Item;
  options?: unknown[];
  getter?: (input: unknown) => Eventually<Item>;
  literal?: unknown;
  default?: unknown;
  requirement?: unknown;
  /** On a check that names its keys. */
  paths?: readonly (readonly Key[])[];

  /** On a `g.field` or `g.rule` that is not resolved yet. */
  '~grouped'?: object;
  /** On an object: every key of the model in order, those that the group lacks, and whether to drop them silently. */
  '~omitted'?: { order: string[]; keys: string[]; strip: boolean };
  /** On a variant that failed: the tags that it would have taken. */
  '~values'?: unknown[];
  /** On an action that waits for a later stage of the request. */
  '~stage'?: number;
  /** On a rule from `defineRule`: whether it is free of users' code. */
  '~pure'?: boolean;
}

/** valibot's public types hide what `Item` describes; this is the one way in. */
export function itemOf(schema: object): Item {
  return schema as Item;
}

export function isGrouped(item: Item): boolean {
  return item['~grouped'] !== undefined;
}

export interface Choice extends Item {
  options: Item[];
}

export function isChoice(schema: Item): schema is Choice {
  return schema.type === 'union' || schema.type === 'variant' || schema.type === 'intersect';
}

/** The schema that decides the type of a value, below any pipes and wrappers such as `optional`. */
export function coreOf(schema: Item): Item {
  const inner = schema.pipe?.[0] ?? schema.wrapped;
  return inner ? coreOf(inner) : schema;
}

/** The fields of an object, or of all the options of a union, variant or intersection. */
export function entriesOf(outer: Item): Record<string, Item> {
  const schema = coreOf(outer);
  return isChoice(schema) ? Object.assign({}, ...schema.options.map(entriesOf)) : (schema.entries ?? {});
}

/** The keys that the group has taken from an object, or from any option of a choice, and that no other option has. */
export function omittedKeys(outer: Item): string[] {
  const schema = coreOf(outer);
  if (!isChoice(schema)) return schema['~omitted']?.keys ?? [];
  return schema.options.flatMap(omittedKeys).filter((key) => !Object.hasOwn(entriesOf(schema), key));
}

/** An action that changes only the value's type. */
export function isInert({ type }: Item): boolean {
  return type === 'brand' || type === 'flavor' || type === 'readonly';
}

/** The values that a `literal`, `picklist` or `enum` takes. */
export function valuesOf(schema: Item): unknown[] | undefined {
  if (schema.type === 'literal') return [schema.literal];
  return schema.type === 'picklist' || schema.type === 'enum' ? schema.options : schema['~values'];
}

function childrenOf(item: Item): unknown[] {
  if (item.kind !== 'schema') return [];
  if (item.pipe) return item.pipe;
  const many = item.entries ? Object.values(item.entries) : isChoice(item) ? item.options : (item.items ?? []);
  return [...many, item.wrapped, item.item, item.key, item.value, item.rest];
}

/** Whether the schema, or anything in it, passes the test. A lazy schema is searched if it can be opened already. */
export function contains(root: Item, test: (item: Item) => boolean): boolean {
  const seen = new Set<Item>();
  // A getter may build a new lazy schema on every call, so the search needs a floor.
  const search = (item: Item, lazies: number): boolean => {
    if (seen.has(item)) return false;
    seen.add(item);
    if (test(item) || childrenOf(item).some((child) => typeof child === 'object' && search(child as Item, lazies)))
      return true;
    const target = lazies < 3 && !item.pipe && peek(item);
    return target ? search(target, lazies + 1) : false;
  };
  return search(root, 0);
}

let peeking = false;

/** What a lazy schema stands for, unless that depends on the input or is not defined yet. */
export function peek(lazy: Item): Item | undefined {
  // A getter may resolve the very model that it is in, which would peek again.
  if (peeking || lazy.async || lazy.getter?.length !== 0) return undefined;
  peeking = true;
  try {
    return lazy.getter(undefined) as Item | undefined;
  } catch (error) {
    if (error instanceof ReferenceError) return undefined;
    throw error;
  } finally {
    peeking = false;
  }
}

/** For names that are looked up at start-up, where compiling a long regular expression would take a millisecond. */
function setOf(...lines: string[]): Set<string> {
  return new Set(lines.join(' ').split(' '));
}

const WALKED = setOf(
  'object loose_object strict_object object_with_rest record array tuple loose_tuple strict_tuple tuple_with_rest',
  'union variant intersect lazy',
  'optional exact_optional undefinedable nullable nullish non_optional non_nullable non_nullish',
);

/** Whether the runner looks inside a schema of this type, rather than hand it to valibot. */
export function isWalked({ pipe, type }: Item): boolean {
  return pipe !== undefined || WALKED.has(type);
}

const COPIED = {};
const copyDetector = {
  message: '',
  get copied(): never {
    throw COPIED;
  },
};
const inert = { '~run': (dataset: Dataset): Dataset => dataset };
const hollow = { wrapped: inert, entries: {}, items: [], options: [], getter: () => inert };

/**
 * `v.fallback`, `v.cache`, `v.message` and `v.config` return a copy of their schema that runs the original from a
 * closure, so nothing in it can be replaced or run by others. The last two have no key of their own; they give
 * themselves away by copying the config. Any other schema reaches no callback in this probe: a container finds nothing
 * in `this`, and a pipe stops at a dataset that has issues.
 */
export function isSealed(schema: Item): boolean {
  if ('walksThis' in schema['~run']) return false;
  if ('fallback' in schema || 'cache' in schema) return true;
  if (!isWalked(schema) && !isGrouped(schema) && !schema.value) return false;
  try {
    // valibot takes an array for an object too, so neither has an issue to write.
    schema['~run'].call(hollow, { value: [], issues: [] }, copyDetector);
    return false;
  } catch (thrown) {
    return thrown === COPIED;
  }
}

/** valibot's leaves, and those of its actions that hold neither plain data nor a function of the user's. */
const PURE = setOf(
  'any bigint blob boolean date enum file function instance literal nan never null number picklist promise string',
  'symbol undefined unknown void integer safe_integer finite url credit_card imei isbn empty non_empty trimmed',
  'non_trimmed trim trim_start trim_end to_lower_case to_upper_case to_bigint to_boolean to_date to_number to_string',
  'normalize brand flavor readonly parse_boolean',
);

/** Whether a leaf or an action is known to call no code of the user's. Anything unknown is taken to call some. */
export function isPure(item: Item): boolean {
  if (item['~pure'] !== undefined) return item['~pure'];
  if (item.async) return false;
  const { kind, type, requirement } = item;
  return PURE.has(type) || (kind !== 'schema' && requirement !== undefined && typeof requirement !== 'function');
}

/** Given to valibot as the message of last resort, so that any other is known to be the user's. */
export const NO_MESSAGE = '';

interface IssueDetails {
  input?: unknown;
  expected?: string;
  path?: unknown;
}

/** Adds an issue to the dataset as valibot would, with the message that the item or the config gives it. */
export function addIssue(item: Item, label: string, dataset: Dataset, config: Config, details?: IssueDetails): Issue {
  _addIssue(item as never, label, dataset as never, config as never, details as never);
  return dataset.issues?.at(-1) as Issue;
}

/** Gives a copied schema a Standard Schema interface of its own; the copied one would run the original. */
export function asSchema(schema: Item): Item {
  return _standardSchema(schema as never);
}

/** A sync valibot schema takes a promise for a dataset with no issues, and reports success. This one objects. */
export function onlyIfAwaited(dataset: Eventually<Dataset>): Eventually<Dataset> {
  if (!(dataset instanceof Promise)) return dataset;
  return Object.defineProperty(dataset, 'issues', {
    get() {
      dataset.catch(() => {});
      throw mistake("an async rule was not awaited. Use valibot's async functions, such as v.parseAsync, around it.");
    },
  });
}
