// A contract's schemas as its groups make them.
import type { Options } from '../contract/options.ts';
import { formOf, type Schema } from '../schema/form.ts';
import { isForeign, type WholeSchema } from '../schema/standard.ts';
import type { Standard } from '../schema/standard-interface.ts';

export type Foreign = { '~standard': Standard };

/** The schema of a whole part or answer, which may be another library's. */
export type Root = Schema | Foreign;

type Grouping = Pick<Options, 'groups'>;

export function rootOf(schema: WholeSchema): Root {
  return isForeign(schema) ? schema : formOf(schema);
}

export function isPicked(group: Options['group' | 'view']): group is Extract<typeof group, { oneOf: unknown }> {
  return typeof group === 'object' && 'oneOf' in group;
}

/** The groups that apply together: one list, which may be empty, or one for each group that `pick` may choose. */
export function choicesOf(group: Options['group' | 'view']): string[][] {
  return isPicked(group) ? group.oneOf.map((name) => [name]) : [[group ?? []].flat()];
}

export function requestSchema({ groups }: Grouping, schema: WholeSchema, names: string[], isBody: boolean): Root {
  return rootOf(groups && names.length > 0 ? groups['~resolve'](schema, names, isBody) : schema);
}

export function viewSchema({ groups }: Grouping, schema: WholeSchema, names: string[], keepsRules = false): Root {
  return rootOf(groups && names.length > 0 ? groups['~view'](schema, names, { keepsRules }) : schema);
}
