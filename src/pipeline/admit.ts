// The first stage: who is calling → read the parts → validate them together → `check`.
import type { RequestInput } from '../contract/input.ts';
import type { Plan } from '../contract/plan.ts';
import { invalidRequest } from '../problems/builtin.ts';
import { onlyAProblem, type Problem, ValidationError } from '../problems/problem.ts';
import { run } from '../validation/run.ts';
import type { Call } from './call.ts';
import { identify } from './identify.ts';
import { makeInput } from './input.ts';
import { readParts } from './read.ts';

/** A request that has passed. */
export interface Admitted {
  /** The parts that have a schema, and the caller: an existing handler's `event.valid`. */
  valid: Record<string, unknown>;
  /** The same with the rest of the invocation, for a handler of `api`. */
  input: RequestInput;
}

/** A `Problem` that `auth` or a rule throws is returned like any other refusal. Anything else is thrown on. */
export async function admit(plan: Plan, call: Call): Promise<Admitted | Problem> {
  const { auth, check } = plan;
  const { deadline } = call;
  try {
    if (auth) call.user = await identify(plan, auth, call);

    const verdict = await deadline.race(run(readParts(plan, call), plan.requestRun, deadline));
    if (verdict.failures) return invalidRequest(verdict, call.locale);

    const valid = auth ? { ...verdict.outputs, user: call.user } : verdict.outputs;
    const input = makeInput(plan, call, valid);

    const errors = check && (await deadline.race(check(input)));
    if (errors && errors.length !== 0) return new ValidationError(plan.failFast === true ? errors.slice(0, 1) : errors);
    return { valid, input };
  } catch (error) {
    return onlyAProblem(error);
  }
}
