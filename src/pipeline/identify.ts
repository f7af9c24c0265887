// Who is calling, and whether they may: a 401 or a 403 comes before anything else is read.
import type { Plan } from '../contract/plan.ts';
import type { Auth } from '../contract/settings.ts';
import { Problem } from '../problems/problem.ts';
import type { Call } from './call.ts';
import { makeInput } from './input.ts';

export async function identify(plan: Plan, auth: Auth, call: Call): Promise<unknown> {
  const user = await call.deadline.race(auth(makeInput(plan, call)));
  // An `auth` such as `token && users[token]` says nobody with any falsy value.
  if (!user && plan.anonymous) return undefined;
  if (!user) throw new Problem(401);
  if (plan.roles && !hasAnyRole(user, plan.roles)) throw new Problem(403);
  return user;
}

function hasAnyRole(user: { roles?: unknown }, wanted: readonly string[]): boolean {
  const held: unknown[] = [user.roles].flat();
  return wanted.some((role) => held.includes(role));
}
