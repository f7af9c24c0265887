// Who is calling, and whether they may: a 401 or a 403 comes before anything else is read.
import { membersOf } from '../basics/values.ts';
import type { Auth } from '../contract/settings.ts';
import { Problem } from '../problems/problem.ts';
import type { Call } from './call.ts';
import { warn } from './hooks.ts';
import { callerIn } from './returned.ts';
import { userSteps } from './steps.ts';

export async function identify(call: Call, auth: Auth): Promise<void> {
  const { anonymous, roles } = call.plan;
  call.start('auth');
  const user = callerIn(await userSteps.auth(call, auth));
  call.known.user = user;
  if (user === undefined && !anonymous) throw new Problem(401);

  const given = membersOf(user).roles;
  const held = Array.isArray(given) ? given : [given];
  call.roles = held;
  if (roles.every((wanted) => wanted.some((role) => held.includes(role)))) return;
  if (given === undefined) {
    warn(call, 'The caller got a 403 because `user.roles` is missing. Have `auth`, or its `claims`, give `roles`.');
  }
  // RFC 6750 also wants a challenge for a token that is valid but not enough.
  const isBearer = auth.scheme?.toLowerCase() === 'bearer';
  const headers = isBearer ? { 'WWW-Authenticate': `${auth.scheme} error="insufficient_scope"` } : undefined;
  throw new Problem(403, undefined, { headers });
}
