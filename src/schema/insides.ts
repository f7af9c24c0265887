// What valibot's objects look like from the inside, and what this library adds to them. No other folder imports this.
import type { Judge, Omitted, OwnRule, Path, SplitItems } from './types.ts';

// A process may hold two copies of this library, one for `import` and one for `require`, and each must know the other's
// marks. valibot copies a schema by spreading it, which keeps symbols.
export const FIELD: unique symbol = Symbol.for('lambda-gate.field');
export const GROUP_RULE: unique symbol = Symbol.for('lambda-gate.group-rule');
export const OMITTED: unique symbol = Symbol.for('lambda-gate.omitted');
export const MAY_OMIT: unique symbol = Symbol.for('lambda-gate.may-omit');
export const COMMAS: unique symbol = Symbol.for('lambda-gate.commas');
export const STAGE: unique symbol = Symbol.for('lambda-gate.stage');
export const RULE: unique symbol = Symbol.for('lambda-gate.rule');
/** The `~run` that this library gave the object. If the object has another, someone has changed it since. */
export const OUR_RUN: unique symbol = Symbol.for('lambda-gate.run');

/** A schema or an action. A pipe is a copy of its first schema with `pipe` added, so look at `pipe` first. */
export interface Insides {
  kind: 'schema' | 'validation' | 'transformation' | 'metadata';
  type: string;
  reference: (...args: never[]) => unknown;
  '~run': Judge;
  '~standard'?: object;
  async?: boolean;
  expects?: string | null;
  message?: unknown;

  pipe?: [Insides, ...Insides[]];
  entries?: Record<string, Insides>;
  items?: Insides[];
  item?: Insides;
  rest?: Insides;
  key?: Insides | string;
  value?: Insides;
  wrapped?: Insides;
  options?: unknown[];
  getter?: (input: unknown) => unknown;
  literal?: unknown;
  default?: unknown;
  fallback?: unknown;
  cache?: unknown;
  requirement?: unknown;
  paths?: readonly Path[];
  title?: string;

  /** The public types have these two names too. */
  '~resolved'?: true;
  '~required'?: true;
  [FIELD]?: { owner: object; branches: Record<string, object> };
  [GROUP_RULE]?: { owner: object; groups: readonly string[]; actions: object[] };
  [OMITTED]?: Omitted | undefined;
  [MAY_OMIT]?: boolean;
  [COMMAS]?: SplitItems;
  [STAGE]?: number;
  [RULE]?: OwnRule;
  [OUR_RUN]?: Judge;
}

/** valibot's public types hide what `Insides` describes. */
export function insidesOf(source: object): Insides {
  return source as Insides;
}

export function isSchema(value: unknown): value is Insides {
  return typeof value === 'object' && value !== null && 'kind' in value && value.kind === 'schema';
}
