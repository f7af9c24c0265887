// What a request and a message both go through before their handler:
// `deps` → `current` → the body → its group → the schemas → `check`.
import { adopt, andThen, type MaybePromise } from '../basics/promises.ts';
import type { Plan } from '../contract/plan.ts';
import type { Body } from '../http/body.ts';
import { guard } from '../http/json.ts';
import { invalidRequest } from '../problems/builtin.ts';
import { Problem, ValidationError } from '../problems/problem.ts';
import { check, type Subject } from '../validation/index.ts';
import type { Call, Valid } from './call.ts';
import { choose, forCaller } from './choose.ts';
import { updateFor } from './merged.ts';
import { errorsIn, unlessAnswer } from './returned.ts';
import { userSteps } from './steps.ts';

/** Gives the valid input, or throws. Most contracts have no step to wait for, and then it gives no promise. */
export function admit(call: Call): MaybePromise<Valid> {
  const { deps, current, parts } = call.plan;
  if (deps.length > 0 || current || parts.picker) return admitStepByStep(call);
  call.start('body');
  const judging = outputsOf(call, call.subjects(forCaller(call, parts), call.readBody()));
  return andThen(judging, (valid) => crossCheck(call, valid));
}

async function admitStepByStep(call: Call): Promise<Valid> {
  const { plan, known } = call;
  if (plan.deps.length > 0) known.deps = await userSteps.deps(call);
  const path = plan.current && (await loadCurrent(call, plan.current));
  call.start('body');
  const body = call.readBody();
  if (plan.parts.picker) call.start('pick');
  // No schema has seen the body yet, but it is safe to use: not too deep, and with no key that reaches a prototype.
  const choosing = choose(call, plan.parts, () => ({ body: guard(body?.value, plan.limits.depth) }));
  const parts = choosing instanceof Promise ? await choosing : choosing;

  function judge(given: Body | undefined): MaybePromise<Valid> {
    const subjects = call.subjects(parts, given);
    // The rules of the path do not run again, unless the picked group has other ones.
    if (!path?.schema || subjects[0]?.checker.schema !== path.schema) return outputsOf(call, subjects);
    return andThen(outputsOf(call, subjects.slice(1)), (others) => ({ path: path.output, ...others }));
  }
  const judging = plan.current && body ? updateFor(call)(call, parts, body, judge) : judge(body);
  const valid = judging instanceof Promise ? await judging : judging;
  if (plan.deps.length > 0) valid.deps = known.deps;
  if (plan.current) valid.current = known.current;
  if (parts.applied?.picked) valid.group = parts.applied.picked;
  return crossCheck(call, valid);
}

/** Gives the path by which the record was found, with the schema that has checked it. */
async function loadCurrent(
  call: Call,
  load: NonNullable<Plan['current']>,
): Promise<{ schema: unknown; output: unknown }> {
  const parts = forCaller(call, call.plan.parts);
  const texts = parts.texts.filter(({ name }) => name === 'path');
  const valid = await outputsOf(call, call.subjects({ ...parts, texts }, undefined));
  call.start('current');
  const record = unlessAnswer('current', await load(call.input({ ...call.known, ...valid })));
  if (!record) throw new Problem(404);
  call.known.current = record;
  call.checkPreconditions?.();
  return { schema: texts[0]?.checker.schema, output: valid.path };
}

function outputsOf(call: Call, subjects: Subject[]): MaybePromise<Valid> {
  call.start('validation');
  return andThen(check(subjects, call.plan.inputChecks, call), (verdict) => {
    if (verdict.failures) throw invalidRequest(verdict, call.locale);
    return verdict.outputs;
  });
}

/** Every part is valid, so only `check` can still refuse. */
function crossCheck(call: Call, valid: Valid): MaybePromise<Valid> {
  const { auth, check: findErrors, failFast } = call.plan;
  if (auth) valid.user = call.known.user;
  if (!findErrors) return valid;
  call.start('check');
  return andThen(adopt(findErrors(call.input(valid))), (returned) => {
    const errors = errorsIn(returned);
    if (errors.length > 0) throw new ValidationError(failFast === true ? errors.slice(0, 1) : errors);
    return valid;
  });
}
