import { mistake } from '../basics/mistake.ts';
import { aBoolean, aList, checkOptions } from '../basics/options.ts';
import { aSchema } from '../schema/option.ts';
import { type Item, itemOf } from '../validation/valibot.ts';
import { isRule, markField, markRule } from './marks.ts';
import { resolveModel } from './resolve.ts';
import { checkNames, type Definitions, select } from './selection.ts';
import type { GroupOptions, Groups } from './types.ts';

/**
 * Names the validation groups of a service.
 *
 * @example
 * const g = defineGroups({ create: {}, update: {}, patch: { extends: ['update'], partial: true } });
 */
export function defineGroups<const T extends { [K in keyof T]: GroupOptions<NoInfer<keyof T & string>> }>(
  groups: T,
): Groups<T> {
  const definitions: Definitions = { ...groups };
  checkDefinitions(definitions);
  const branchTable = Object.fromEntries([...Object.keys(definitions), 'default'].map((name) => [name, aSchema]));
  // A lazy schema may ask for the same one at every level of every request.
  const resolved = new WeakMap<object, Map<string, Item>>();
  const resolve = (schema: object, group: string | readonly string[], mayBePartial: boolean): Item => {
    const selection = select(definitions, [group].flat());
    const key = `${mayBePartial}${selection.label}`;
    const known = resolved.get(schema)?.get(key);
    if (known) return known;
    const result = resolveModel(definitions, selection, itemOf(schema), mayBePartial && selection.partial);
    resolved.set(schema, (resolved.get(schema) ?? new Map()).set(key, result));
    return result;
  };

  const made = {
    field(branches: Record<string, Item>): Item {
      checkOptions('g.field', branches, branchTable);
      return markField(definitions, { ...branches });
    },
    rule(group: string | readonly string[], ...actions: Item[]): Item {
      const names = [group].flat();
      checkNames(definitions, names);
      if (actions.some((action) => action?.kind !== 'validation' || isRule(action))) {
        throw mistake('g.rule takes only validations. To transform a value in one group, give it a branch in g.field.');
      }
      return markRule(definitions, names, actions);
    },
    resolve: (schema: object, group: string | readonly string[]): Item => resolve(schema, group, true),
    '~resolve': resolve,
    '~select': (group: string | readonly string[]) => select(definitions, [group].flat()),
  };
  // The rebuilt schemas meet their mapped types here; the type tests hold the two together.
  return made as unknown as Groups<T>;
}

function checkDefinitions(definitions: Definitions): void {
  for (const [name, options] of Object.entries(definitions)) {
    if (name === 'default')
      throw mistake('"default" is the branch of g.field that needs no group. Give the group another name.');
    checkOptions(`the group "${name}"`, options, {
      extends: aList,
      followedBy: aList,
      partial: aBoolean,
      strip: aBoolean,
    });
    checkNames(definitions, [...(options.extends ?? []), ...(options.followedBy ?? [])]);
  }
  // Selecting a group finds any circle that it is part of.
  for (const name of Object.keys(definitions)) select(definitions, [name]);
}
