// Who is calling, and whether they may: a 401 or a 403 comes before anything else is read.

import { adopt, andThen, type Eventually } from '../basics/eventually.ts';
import { mistake } from '../basics/mistake.ts';
import { Problem } from '../problems/problem.ts';
import type { Exchange } from './exchange.ts';
import { inputMaker } from './input.ts';
import type { Options } from './options.ts';
import type { TextReaders } from './parts.ts';

/** `undefined` for a public function. */
export function callerFinder(
  { auth, roles, anonymous }: Options,
  readers: TextReaders,
): ((exchange: Exchange) => Eventually<unknown>) | undefined {
  if (roles && (!auth || anonymous)) {
    throw mistake('`roles` needs a caller. Set `auth`, and leave out `auth: false` and `anonymous: true`.');
  }
  if (!auth) return undefined;
  const makeUnchecked = inputMaker(readers, []);
  return (exchange) =>
    andThen(adopt(auth(makeUnchecked(exchange))), (user) => {
      // An `auth` such as `token && users[token]` says nobody with any falsy value.
      if (!user && anonymous) return undefined;
      if (!user) throw new Problem(401);
      const held = (user as { roles?: unknown }).roles;
      if (roles && !roles.some((role) => (Array.isArray(held) ? held.includes(role) : held === role)))
        throw new Problem(403);
      return user;
    });
}
