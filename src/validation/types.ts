// A node is a schema that is ready to run: for one way of reading values, with all that can be worked out beforehand.
import type { ItemTest } from '../schema/actions.ts';
import type { Action, Key, Schema, SchemaOf } from '../schema/types.ts';
import type { Convert } from './conversion.ts';
import type { IntegerType } from './integers.ts';
import type { Place } from './place.ts';
import type { Reading } from './reading.ts';
import type { Taken } from './taken.ts';

/** What becomes of the keys or items that have no schema of their own. */
export type Rest = 'strip' | 'keep' | 'refuse' | Node;

export interface Others {
  rest: Rest;
  /** In place of `rest`, at the keys from whose values the other options of a choice take something. */
  restAt: Map<Key, Rest> | undefined;
}

export interface Field {
  key: string;
  /** Missing if the group lacks the field. */
  node: Node | undefined;
  /** Every object inherits a `constructor`, but a getter on a result's class counts as its field. */
  mustOwn: boolean;
}

export interface ActionStep {
  action: Action;
  itemTest: ItemTest | undefined;
  /** A pattern that must be rewound before the action runs. */
  pattern: RegExp | undefined;
}

/** One item of a pipe after the first: an action, or a further schema. */
export type Step = ActionStep | { action: undefined; node: Node };

/** One of the keys that pick an option of a variant. */
export interface Tag extends Field {
  node: Node;
  /** That of the option's object, which decides whether the key counts as sent. */
  convert: Convert | undefined;
}

/** `optional` and its kin take the empty values that are marked here; `nonOptional` and its kin refuse them. */
interface Wrapper {
  inner: Node;
  null: boolean;
  undefined: boolean;
}

/** What the runner must know of the schemas inside an opaque one. */
export interface Hidden {
  hasCallback: boolean;
  hasLazy: boolean;
  /** Its output may hold a default, a fallback or a cached value, which the next request would get too. */
  sharesValues: boolean;
  patterns: RegExp[];
}

export type Shape =
  | { kind: 'leaf'; integers: IntegerType | undefined }
  | { kind: 'custom' }
  /** The `outline` is the node that a rehearsal walks, once one has needed it. */
  | { kind: 'opaque'; visible: Schema; hidden: Hidden; outline: Node | undefined }
  | { kind: 'pipe'; first: Node; steps: Step[] }
  | ({ kind: 'optional' } & Wrapper)
  | ({ kind: 'required' } & Wrapper)
  /** Also a record, which has `keys`. */
  | ({ kind: 'object'; fields: Field[]; known: Set<string>; keys: Node | undefined } & Others)
  /** An array or a tuple. */
  | ({ kind: 'array'; items: Node[] } & Others)
  | ({ kind: 'map'; keys: Node } & Others)
  | ({ kind: 'set' } & Others)
  | { kind: 'union'; options: Node[] }
  | { kind: 'intersect'; options: Node[] }
  | { kind: 'variant'; options: Node[]; tags: Tag[][] }
  | { kind: 'lazy'; lazy: SchemaOf<'lazy'> }
  /** It cannot be built until a request has opened the lazy schemas of the other options. `alone` ignores those. */
  | { kind: 'waiting'; alone: Node };

/** For JSON, it clears `trace.complete` if any key or value has passed without being looked at. */
export type Compiled = (value: unknown, trace: { complete: boolean }) => unknown;

export type Node = Shape & {
  schema: Schema;
  /** The same as `schema`, except in a rehearsal, where that is only an outline of this. */
  original: Schema;
  reading: Reading;
  taken: Taken;
  convert: Convert | undefined;
  /** The node that checks a default in place of this one, once a default has needed it. */
  forDefault: Node | undefined;
  /** No code of the user's runs in it, so running it twice does no harm. */
  pure: boolean;
  /** It is declared async, or holds something that is. */
  async: boolean;
  /** How many nodes and steps it holds. */
  size: number;
  /** The compiler's: how many values the node has seen, the run that brought the first, and its code. */
  heat: number;
  firstRun: number;
  compiled: Compiled | undefined;
};

/** Gives a part of a multipart body as a node wants it, with the node that reads it so. `undefined` if it is right as it is. */
export type Retype = (node: Node, value: unknown, place: Place) => { node: Node; value: unknown } | undefined;

export type NodeOf<TKind extends Node['kind']> = Node & { kind: TKind };
