// Applies a contract's group to its schemas.

import { mistake } from '../basics/mistake.ts';
import type { AnyGroups } from '../groups/types.ts';
import { PARTS, type Part } from '../messages/errors.ts';
import { type AnySchema, contains, type Item, isGrouped, itemOf } from '../validation/valibot.ts';

type Grouping = { groups?: AnyGroups; group?: string | readonly string[] } & Partial<Record<Part, AnySchema>>;

/** The parts that have a schema, in the order of their errors. */
export function resolveParts(options: Grouping): [Part, Item][] {
  const { groups, group } = options;
  if (group !== undefined) {
    if (!groups)
      throw mistake('the contract names a group, but has no groups. Add `groups: g` to it, or to createApi.');
    groups['~select'](group);
  }
  return PARTS.flatMap((part): [Part, Item][] => {
    const schema = options[part];
    if (!schema) return [];
    if (groups && group !== undefined) return [[part, groups['~resolve'](schema, group, part === 'body')]];
    if (!contains(itemOf(schema), isGrouped)) return [[part, itemOf(schema)]];
    throw mistake(`\`${part}\` has a g.field or g.rule, but the contract names no group. Add \`group: '…'\` to it.`);
  });
}
