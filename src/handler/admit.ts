// What a request and a message both go through before their handler:
// `deps` → `current` → the body → its group → the schemas → `check`.
import { adopt, andThen, type MaybePromise } from '../basics/promises.ts';
import type { Parts } from '../contract/parts.ts';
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

/** The path by which `current` was found, with the schema that has checked it. */
interface CheckedPath {
  schema: unknown;
  output: unknown;
}

/** Gives the valid input, or throws. Most contracts have no step to wait for, and then it gives no promise. */
export function admit(call: Call): MaybePromise<Valid> {
  const { deps, current } = call.plan;
  const judging = deps.length > 0 || current ? prepare(call).then((path) => judge(call, path)) : judge(call);
  return andThen(judging, (valid) => crossCheck(call, valid));
}

async function prepare(call: Call): Promise<CheckedPath | undefined> {
  const { plan, known } = call;
  const { deps, current: load } = plan;
  if (deps.length > 0) known.deps = await userSteps.deps(call);
  if (!load) return undefined;

  const parts = forCaller(call, plan.parts);
  const texts = parts.texts.filter(({ name }) => name === 'path');
  const valid = await outputsOf(call, call.subjects({ ...parts, texts }, undefined));
  call.start('current');
  known.current = unlessAnswer('current', await load(call.input({ ...known, ...valid })));
  if (!known.current) throw new Problem(404);
  call.checkPreconditions?.();
  return { schema: texts[0]?.checker.schema, output: valid.path };
}

function judge(call: Call, path?: CheckedPath): MaybePromise<Valid> {
  const { parts, current, limits } = call.plan;
  call.start('body');
  const body = call.readBody();
  if (!parts.picker && !current) return outputsOf(call, call.subjects(forCaller(call, parts), body));

  if (parts.picker) call.start('pick');
  // No schema has seen the body yet, but it is safe to use: not too deep, and with no key that reaches a prototype.
  const choosing = choose(call, parts, () => ({ body: guard(body?.value, limits.depth) }));
  return andThen(choosing, (chosen) => judgeChosen(call, chosen, body, path));
}

function judgeChosen(call: Call, parts: Parts, body: Body | undefined, path?: CheckedPath): MaybePromise<Valid> {
  function judgeWith(given: Body | undefined): MaybePromise<Valid> {
    const subjects = call.subjects(parts, given);
    // The rules of the path do not run again, unless the picked group has other ones.
    if (!path?.schema || subjects[0]?.checker.schema !== path.schema) return outputsOf(call, subjects);
    return andThen(outputsOf(call, subjects.slice(1)), (others) => ({ path: path.output, ...others }));
  }
  const judging = call.plan.current && body ? updateFor(call)(call, parts, body, judgeWith) : judgeWith(body);
  const group = parts.applied?.picked;
  return group ? andThen(judging, (valid) => Object.assign(valid, { group })) : judging;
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
  const { auth, deps, current, check: findErrors, failFast } = call.plan;
  if (deps.length > 0) valid.deps = call.known.deps;
  if (current) valid.current = call.known.current;
  if (auth) valid.user = call.known.user;
  if (!findErrors) return valid;
  call.start('check');
  return andThen(adopt(findErrors(call.input(valid))), (returned) => {
    const errors = errorsIn(returned);
    if (errors.length > 0) throw new ValidationError(failFast === true ? errors.slice(0, 1) : errors);
    return valid;
  });
}
