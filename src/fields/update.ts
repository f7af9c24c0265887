// A body for a stored record, under groups. What a GET gave may come back in it, whoever may write those fields.

import { cached } from '../basics/cache.ts';
import { parseJson } from '../basics/json-parser.ts';
import { toJson } from '../basics/json-writer.ts';
import { type AnswerSchema, buildAnswer } from '../contract/answers.ts';
import type { Parts } from '../contract/parts.ts';
import type { Plan } from '../contract/plan.ts';
import type { Call } from '../handler/call.ts';
import { choose } from '../handler/choose.ts';
import { type Update, withMergeMistake } from '../handler/merged.ts';
import { fieldOf, pointerOf } from '../messages/errors.ts';
import { ValidationError } from '../problems/problem.ts';
import type { WholeSchema } from '../schema/standard.ts';
import { check, isGrouped } from '../validation/index.ts';
import { buildMerge, type Merge } from './merge.ts';
import { withoutUnchanged } from './unchanged.ts';

export const update: Update = async (call, parts, body, judge) => {
  const { whole, partial, merge } = cached(mergesByParts, parts, () => mergesFor(call.plan, parts));
  const shown = await shownTo(call);
  const sent = body.gives === 'json' ? body.value : undefined;
  const valid = await judge(sent ? { ...body, value: withoutUnchanged(whole, partial, sent, shown) } : body);

  const patch = partial || call.method === 'PATCH';
  const { merged, errors, mistake } = merge({ stored: call.known.current, body: valid.body, sent, shown, patch });
  if (errors.length > 0) {
    throw new ValidationError(
      errors.map(({ path, ...error }) => ({ in: 'body', field: fieldOf(path), pointer: pointerOf(path), ...error })),
    );
  }
  call.mergeMistake = mistake;
  return mistake ? withMergeMistake(call, valid) : { ...valid, merged };
};

interface Merges {
  /** The body's schema for these groups, with no key made optional. */
  whole: WholeSchema;
  partial: boolean;
  merge: Merge;
}

const mergesByParts = new WeakMap<Parts, Merges>();

function mergesFor(plan: Plan, { applied }: Parts): Merges {
  // A body is read only where it has a schema.
  const body = plan.body as WholeSchema;
  const whole = applied ? applied.groups['~resolve'](body, applied.names, false) : body;
  return {
    whole,
    partial: applied?.groups['~select'](applied.names).partial ?? false,
    merge: buildMerge(whole),
  };
}

const viewsByPlan = new WeakMap<Plan, AnswerSchema[]>();

/** The body's model says who may read its fields. A record may lack one of its keys, and still fit the `response`. */
function viewsOf(plan: Plan): AnswerSchema[] {
  const models = [plan.view && plan.body && isGrouped(plan.body) ? plan.body : undefined, plan.response];
  return [...new Set(models)].flatMap((model) => (model ? buildAnswer(plan, model, '`body`') : []));
}

/** `current` as the JSON that a GET gives this caller. `undefined` if the contract does not say, or if it does not fit. */
async function shownTo(call: Call): Promise<unknown> {
  const { plan, known } = call;
  for (const views of cached(viewsByPlan, plan, () => viewsOf(plan))) {
    const view = await choose(call, views, () => ({ data: known.current }));
    const subject = { name: 'shown', checker: view.reading('result'), value: known.current };
    const { failures, outputs } = await check([subject], { failFast: true }, call);
    if (!failures) return outputs.shown === undefined ? undefined : parseJson(toJson(outputs.shown));
  }
  return undefined;
}
