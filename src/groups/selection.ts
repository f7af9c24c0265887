// Which groups apply when some are named: through `extends` and `followedBy`.
import { mistake } from '../basics/mistake.ts';
import type { Schema } from '../schema/types.ts';
import type { GroupOptions } from './types.ts';

export type Definitions = Record<string, GroupOptions<string>>;

export interface Selection {
  /** The groups that were named. */
  names: readonly string[];
  /** The same, for messages. */
  label: string;
  /** The stage in which each group's rules run. Those of stage 0 also choose the fields. */
  stages: Map<string, number>;
  partial: boolean;
  strip: boolean;
}

export function checkNames(definitions: Definitions, names: readonly string[]): void {
  for (const name of names) {
    if (!Object.hasOwn(definitions, name)) {
      throw mistake(
        `unknown group "${name}". Use one of: ${Object.keys(definitions).join(', ')}; or add it to defineGroups.`,
      );
    }
  }
}

/** The group and all that it extends. */
function lineage(definitions: Definitions, name: string, trail: string[] = []): string[] {
  if (trail.includes(name))
    throw mistake(`groups extend each other (${[...trail, name].join(' → ')}). Break the circle.`);
  return [
    name,
    ...(definitions[name]?.extends ?? []).flatMap((parent) => lineage(definitions, parent, [...trail, name])),
  ];
}

export function select(definitions: Definitions, names: readonly string[]): Selection {
  if (names.length === 0) throw mistake('the list of groups is empty. Name at least one.');
  checkNames(definitions, names);
  const active = names.flatMap((name) => lineage(definitions, name));
  const stages = new Map(active.map((name) => [name, 0]));

  const followers = new Map<string, number>();
  const follow = (name: string, stage: number, trail: string[]): void => {
    for (const [index, next] of (definitions[name]?.followedBy ?? []).entries()) {
      if (trail.includes(next)) {
        throw mistake(`groups follow each other (${[...trail, next].join(' → ')}). Break the circle.`);
      }
      // Where two sequences name one group, the later stage keeps both in order.
      followers.set(next, Math.max(followers.get(next) ?? 0, stage + index + 1));
      for (const group of lineage(definitions, next)) {
        if (!active.includes(group) && !trail.includes(group)) follow(group, stage + index + 1, [...trail, group]);
      }
    }
  };
  for (const name of active) follow(name, 0, [name]);
  // A group that others extend runs with the first of them.
  for (const [name, stage] of followers) {
    for (const group of lineage(definitions, name)) stages.set(group, Math.min(stages.get(group) ?? stage, stage));
  }

  const has = (option: 'partial' | 'strip'): boolean => active.some((name) => definitions[name]?.[option]);
  return { names, label: `"${names.join('", "')}"`, stages, partial: has('partial'), strip: has('strip') };
}

/** The branch of a field that the selection uses: that of its most specific group, else `default`. */
export function branchFor(
  definitions: Definitions,
  selection: Selection,
  branches: Map<string, Schema>,
  field: string,
): Schema | undefined {
  const candidates = [...branches.keys()].filter((name) => selection.stages.get(name) === 0);
  const inherited = candidates.flatMap((name) => lineage(definitions, name).slice(1));
  const [winner = 'default', ...others] = candidates.filter((name) => !inherited.includes(name));
  const rival = others.find((name) => branches.get(name) !== branches.get(winner));
  if (rival) {
    throw mistake(
      `${field} has branches for both "${winner}" and "${rival}", and neither extends the other. ` +
        'Define a group that extends both, and give the field a branch for it.',
    );
  }
  return branches.get(winner);
}
