// Whether a group makes a value other than the model's type says, so that a callback typed by the model would be misled.
import { contains, coreOf, type Item, isChoice, isInert, isPure, peek } from '../validation/valibot.ts';
import { childAt } from './keyed.ts';
import { isField, isResolved } from './marks.ts';

/** Whether keys may be missing, at any depth, from what this schema of the model gives. */
export function isReshaped(schema: Item, partial: boolean): boolean {
  const core = coreOf(schema);
  if (isField(core)) return Object.values(core.branches).some((branch) => isReshaped(branch, partial));
  return (partial && becomesPartial(schema, 3)) || contains(core, isField);
}

function becomesPartial(schema: Item | undefined, lazies: number): boolean {
  if (!schema || isResolved(schema)) return false;
  const core = coreOf(schema);
  if (core.entries) return !isResolved(core);
  if (isChoice(core)) return core.type === 'intersect' && core.options.some((side) => becomesPartial(side, lazies));
  if (core.type === 'record') return becomesPartial(core.value, lazies);
  return lazies > 0 && becomesPartial(peek(core), lazies - 1);
}

/** Whether this item of a pipe counts on the model's type, after a schema that is reshaped. */
export function isMisled(item: Item, model: Item, partial: boolean): boolean {
  if (item.kind === 'metadata' || isInert(item)) return false;
  if (item.kind !== 'validation') return true;
  if (isPure(item)) return false;
  // A check that names its keys gets each whole, unless that is itself an object that is reshaped.
  return (
    item.paths?.some((path) => {
      const named = path.reduce<Item | undefined>((schema, key) => schema && childAt(schema, key), model);
      return (
        path.length > 0 &&
        !('mayLack' in item) &&
        named !== undefined &&
        isReshaped(named, partial && !path.includes('$'))
      );
    }) ?? true
  );
}
