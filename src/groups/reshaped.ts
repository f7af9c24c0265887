// Whether a group makes a value other than the model's type says, so that a callback typed by the model would be misled.
import { isAction, isInert } from '../schema/actions.ts';
import { contains } from '../schema/children.ts';
import { coreOf, schemaAt } from '../schema/questions.ts';
import type { Action, Schema } from '../schema/types.ts';
import { becomesPartial } from './partial.ts';

/** Whether keys may be missing, at any depth, from what this schema of the model gives. */
export function isReshaped(schema: Schema, partial: boolean): boolean {
  const core = coreOf(schema);
  if (core.kind === 'field') return [...core.branches.values()].some((branch) => isReshaped(branch, partial));
  return (partial && becomesPartial(schema)) || contains(core, ({ kind }) => kind === 'field');
}

/** Whether this step of a pipe counts on the model's type, after a schema that is reshaped. */
export function isMisled(step: Schema | Action, model: Schema, partial: boolean): boolean {
  if (!isAction(step)) return true;
  if (step.kind !== 'validation') return step.kind === 'transformation' && !isInert(step);
  if (step.plain || step.rule?.judgesAbsence) return false;
  if (!step.paths) return true;
  // A check that names its keys gets each whole, unless that is itself an object that is reshaped.
  return step.paths.some((path) => {
    const named = schemaAt(model, path);
    return named !== undefined && isReshaped(named, partial && !path.includes('$'));
  });
}
