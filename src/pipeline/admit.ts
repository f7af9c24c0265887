// The first stage: who is calling → `deps` → read the body → pick the group → validate all parts together → `check`.

import type { RequestInput } from '../contract/input.ts';
import type { Plan } from '../contract/plan.ts';
import { invalidRequest } from '../problems/builtin.ts';
import { onlyAProblem, type Problem, ValidationError } from '../problems/problem.ts';
import { run } from '../validation/run.ts';
import type { Call } from './call.ts';
import { provideDeps } from './deps.ts';
import { identify } from './identify.ts';
import { makeInput } from './input.ts';
import { pickGroup } from './pick.ts';
import { bodyOf, subjectsOf } from './read.ts';
import { runOptionsIn } from './rule-request.ts';

/** A request that has passed. */
export interface Admitted {
  /** An existing handler's `event.valid`: the parts that have a schema, and any `user`, `deps` and `group`. */
  valid: Record<string, unknown>;
  /** The same with the rest of the invocation, for a handler of `api`. */
  input: RequestInput;
}

/** A `Problem` that the user's code throws is returned like any other refusal. Anything else is thrown on. */
export function admit(plan: Plan, call: Call): Promise<Admitted | Problem> {
  if (!plan.auth) return judge(plan, call);
  return identify(plan, plan.auth, call).then((user) => {
    call.user = user;
    return judge(plan, call);
  }, onlyAProblem);
}

/** All of the stage that comes after `auth`. */
export async function judge(plan: Plan, call: Call): Promise<Admitted | Problem> {
  const { auth, groupChoice, check } = plan;
  const { deadline } = call;
  try {
    if (plan.deps.length > 0) call.deps = await provideDeps(plan, call);

    const body = bodyOf(plan, call);
    // Each `await` costs a turn of the queue, so a step that is done already gets none.
    const picking = groupChoice ? pickGroup(plan, groupChoice, call, body) : plan.parts;
    const parts = picking instanceof Promise ? await picking : picking;
    const running = run(subjectsOf(plan, parts, call, body), runOptionsIn(plan, call, 'requestRun'), deadline);
    const verdict = running instanceof Promise ? await deadline.race(running) : running;
    if (verdict.failures) return invalidRequest(verdict, call.locale);

    const valid = verdict.outputs;
    if (auth) valid.user = call.user;
    if (plan.deps.length > 0) valid.deps = call.deps;
    if (groupChoice) valid.group = parts.group;
    const input = makeInput(plan, call, valid);

    const errors = check && (await deadline.race(check(input)));
    if (errors && errors.length !== 0) return new ValidationError(plan.failFast === true ? errors.slice(0, 1) : errors);
    return { valid, input };
  } catch (error) {
    return onlyAProblem(error);
  }
}
