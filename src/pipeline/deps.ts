// What the caller's request needs to be served, such as the database of their tenant.
import { mistake } from '../basics/mistake.ts';
import { isPlainObject } from '../basics/values.ts';
import type { Plan } from '../contract/plan.ts';
import { Problem } from '../problems/problem.ts';
import { type Call, standInsOf } from './call.ts';
import { makeInput } from './input.ts';

/** Runs the inherited `deps` first. Each sees the earlier ones, and adds to them. */
export async function provideDeps(plan: Plan, call: Call): Promise<unknown> {
  const standIns = standInsOf(call);
  if ('deps' in standIns) return standIns.deps;

  let deps: unknown;
  for (const provide of plan.deps) {
    const more = await call.deadline.race(provide(makeInput(plan, call, { user: call.user, deps })));
    // A refusal that was returned instead of thrown must not let the request through.
    if (more instanceof Problem) throw more;
    if (more !== undefined) deps = deps === undefined ? more : merged(deps, more);
  }
  return deps;
}

function merged(earlier: unknown, more: unknown): object {
  if (isPlainObject(earlier) && isPlainObject(more)) return { ...earlier, ...more };
  // A spread would drop an instance's methods.
  throw mistake('where there are several `deps`, each must return a plain object, such as { db }.');
}
