// One request, from top to bottom.
import type { Plan } from '../contract/plan.ts';
import type { LambdaResponse } from '../http/response.ts';
import { Problem } from '../problems/problem.ts';
import { type Admitted, admit } from './admit.ts';
import type { Call } from './call.ts';
import { fail } from './fail.ts';
import { shape } from './shape.ts';

/** Calls the user's handler, in the way that the handler expects. */
export type Handle = (admitted: Admitted, call: Call) => unknown;

/** A failure also has what was thrown or found, which the user's `onError` hooks are shown. */
export type Answer = { response: LambdaResponse } | { response: LambdaResponse; error: unknown };

export async function serve(plan: Plan, call: Call, handle: Handle): Promise<Answer> {
  try {
    const admitted = await admit(plan, call);
    if (admitted instanceof Problem) return failure(plan, call, admitted);

    const running = handle(admitted, call);
    const result = await (plan.handleErrors ? call.deadline.race(running) : running);

    const response = await shape(plan, call, result);
    return response instanceof Problem ? failure(plan, call, response) : { response };
  } catch (error) {
    if (!plan.handleErrors) throw error;
    return failure(plan, call, error);
  }
}

export function failure(plan: Plan, call: Call, error: unknown): Answer {
  return { response: fail(plan, call, error), error };
}
