// Who is calling, and whether they may: a 401 or a 403 comes before anything else is read.
import type { Plan } from '../contract/plan.ts';
import type { Auth } from '../contract/settings.ts';
import { Problem } from '../problems/problem.ts';
import { type Call, standInsOf } from './call.ts';
import { warn } from './hooks.ts';
import { makeInput } from './input.ts';

export async function identify(plan: Plan, auth: Auth, call: Call): Promise<unknown> {
  const standIns = standInsOf(call);
  const user = 'user' in standIns ? standIns.user : await call.deadline.race(auth(makeInput(plan, call)));
  // An error that was returned instead of thrown is truthy, and would pass for a caller.
  if (user instanceof Error) throw user;
  // An `auth` such as `token && users[token]` says nobody with any falsy value.
  if (!user && plan.anonymous) return undefined;
  if (!user) throw new Problem(401);
  for (const wanted of plan.roles) checkRoles(plan, call, user, wanted);
  return user;
}

function checkRoles(plan: Plan, call: Call, user: { roles?: unknown }, wanted: readonly string[]): void {
  const held: unknown[] = [user.roles].flat();
  if (wanted.some((role) => held.includes(role))) return;
  if (user.roles === undefined) {
    warn(
      plan,
      call,
      'The caller got a 403 because `user.roles` is missing. Have `auth`, or its `claims`, give `roles`.',
    );
  }
  throw forbidden(plan.auth ? plan.auth.scheme : undefined);
}

/** RFC 6750 also wants a challenge for a token that is valid but not enough. */
function forbidden(scheme: string | undefined): Problem {
  if (scheme?.toLowerCase() !== 'bearer') return new Problem(403);
  return new Problem(403, undefined, { headers: { 'WWW-Authenticate': `${scheme} error="insufficient_scope"` } });
}
