// One request, from top to bottom.
import type { Plan } from '../contract/plan.ts';
import type { LambdaResponse } from '../http/response.ts';
import { Problem } from '../problems/problem.ts';
import { type Admitted, admit } from './admit.ts';
import { handleInAround } from './around.ts';
import type { Call } from './call.ts';
import { fail } from './fail.ts';
import { shape } from './shape.ts';

/** Calls the user's handler, in the way that the handler expects. */
export type Handle = (admitted: Admitted, call: Call) => unknown;

/** A failure also has what was thrown or found, which the user's `onError` hooks are shown. */
export type Answer = { response: LambdaResponse } | { response: LambdaResponse; error: unknown };

export async function serve(plan: Plan, call: Call, handle: Handle): Promise<Answer> {
  try {
    // Each `await` costs a turn of the queue, so a stage that is done already gets none.
    const admitting = admit(plan, call);
    const admitted = admitting instanceof Promise ? await admitting : admitting;
    if (admitted instanceof Problem) return failure(plan, call, admitted);

    const shaping =
      plan.around.length > 0
        ? handleInAround(plan, call, admitted.input, () => handle(admitted, call))
        : shape(plan, call, await inTime(plan, call, handle(admitted, call)));
    const response = shaping instanceof Promise ? await shaping : shaping;
    return response instanceof Problem ? failure(plan, call, response) : { response };
  } catch (error) {
    if (!plan.handleErrors) throw error;
    return failure(plan, call, error);
  }
}

/** With `handleErrors: false`, a handler that is late is left to Lambda. */
function inTime({ handleErrors }: Plan, { deadline }: Call, result: unknown): unknown {
  return handleErrors ? deadline.race(result) : result;
}

export function failure(plan: Plan, call: Call, error: unknown): Answer {
  return { response: fail(plan, call, error), error };
}
