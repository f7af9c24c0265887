// `g.field` and `g.rule` only mark a place in a model. Resolving replaces them.
import { mistake } from '../basics/mistake.ts';
import { asSchema, type Item } from '../validation/valibot.ts';
import type { Definitions } from './selection.ts';

export type FieldMark = Item & { '~grouped': Definitions; branches: Record<string, Item> };
export type RuleMark = Item & { '~grouped': Definitions; groups: readonly string[]; actions: Item[] };

function unresolved(): never {
  throw mistake(
    'a g.field or g.rule was run without a group. Name a `group` in the contract, or use g.resolve(schema, group).',
  );
}

const common = { async: false, reference: unresolved, '~run': unresolved };

export function markField(owner: Definitions, branches: Record<string, Item>): Item {
  const mark: FieldMark = {
    ...common,
    kind: 'schema',
    type: 'grouped_field',
    expects: 'unknown',
    '~grouped': owner,
    branches,
  };
  return asSchema(mark);
}

export function markRule(owner: Definitions, groups: readonly string[], actions: Item[]): RuleMark {
  return { ...common, kind: 'validation', type: 'grouped_rule', expects: null, '~grouped': owner, groups, actions };
}

export function isField(item: Item): item is FieldMark {
  return item.type === 'grouped_field' && !item.pipe;
}

export function isRule(item: Item): item is RuleMark {
  return item.type === 'grouped_rule';
}

/** Marks the result of `g.resolve`, which an outer group leaves alone. A pipe that starts with it copies the mark. */
export const RESOLVED = '~resolved';

export function isResolved(item: Item): boolean {
  return RESOLVED in item;
}
