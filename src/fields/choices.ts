// Builds a contract's schemas for each group that it names, that `pick` may choose, or that joins by its roles.

import { mistake } from '../basics/mistake.ts';
import { adopt, andThen } from '../basics/promises.ts';
import type { Applied, BuildForGroups, Choice } from '../contract/grouped.ts';
import type { GroupPicker } from '../contract/settings.ts';
import { byRoles } from '../groups/roles.ts';

export const buildForGroups: BuildForGroups = (groups, term, hasCaller, build) => {
  if (typeof term === 'string' || !('oneOf' in term)) {
    return buildChoice({ groups, names: [term].flat(), picked: undefined }, hasCaller, build);
  }
  // The `pick` of a view also gets `data`, which its caller puts in the input.
  const given = term as GroupPicker;
  const [first = '', ...others] = term.oneOf;
  const choiceOf = (picked: string) => buildChoice({ groups, names: [picked], picked }, hasCaller, build);
  const choice = choiceOf(first);
  const choices = new Map([[first, choice], ...others.map((name) => [name, choiceOf(name)] as const)]);

  function named(name: string): typeof choice {
    const found = choices.get(name);
    // The message leaves out what was picked, which may be a received value.
    if (!found) throw mistake(`\`pick\` must return a name in \`oneOf\`: ${[...choices.keys()].join(', ')}.`);
    return found;
  }
  return { ...choice, picker: { choices, pick: (input) => andThen(adopt(given.pick(input)), named) } };
};

function buildChoice<TBuilt>(
  applied: Applied,
  hasCaller: boolean,
  build: (applied: Applied) => TBuilt,
): Choice<TBuilt> {
  const { groups, names } = applied;
  const [withRoles] = groups['~select'](names).withRoles;
  if (!hasCaller || Object.keys(groups['~roles']).length === 0) return { plain: build(applied) };
  if (withRoles) throw mistake(`the group "${withRoles}" has roles, so it joins by itself. Name a group without.`);
  const forRoles = byRoles(groups['~roles'], (joined) => build({ ...applied, names: [...names, ...joined] }));
  return { plain: forRoles(undefined), forRoles };
}
