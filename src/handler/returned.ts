// The one reading of what a user's function has returned. A doubt never counts as a yes.
import { mistake } from '../basics/mistake.ts';
import { isContainer, isError, membersOf } from '../basics/values.ts';
import type { CheckErrors } from '../contract/settings.ts';
import { isReply } from '../http/is-reply.ts';
import { isWebResponse, statusIn } from '../http/response.ts';
import { Problem } from '../problems/problem.ts';

/** An error that is returned counts as thrown. */
export function unlessError<T>(returned: T): T {
  if (isError(returned)) throw returned;
  return returned;
}

/** An error or an answer that a step has returned, instead of throwing a problem, still ends the request. */
export function unlessAnswer<T>(step: string, returned: T): T {
  unlessError(returned);
  if (isReply(returned)) refuse(step, returned.options.status);
  if (isWebResponse(returned)) refuse(step, returned.status);
  return returned;
}

/** The same where the value is no stored record, so that a status in it is that of an answer too. */
export function unlessRefusal<T>(step: string, returned: T): T {
  unlessAnswer(step, returned);
  if (!isContainer(returned)) return returned;
  const [statusCode, status = 0] = [statusIn(returned), statusIn(returned, 'status')];
  // A user's `status` may mean anything, but hardly 401.
  if (statusCode || status >= 400) refuse(step, statusCode ?? status);
  return returned;
}

function refuse(step: string, status = 200): never {
  if (status >= 400) throw new Problem(status);
  throw mistake(`\`${step}\` returned an answer, which it cannot send. To refuse a request, throw a Problem.`);
}

/** Whether this is the no of a parser, an authorizer, a token's introspection or a client that returns its errors. */
function saysNo(result: Record<string, unknown>): boolean {
  const { success, ok, isAuthorized, error } = result;
  const isOnlyVerdict = /^(active|issues)$/.test(String(Object.keys(result))) && result.active !== true;
  return [success, ok, isAuthorized].includes(false) || isError(error) || isOnlyVerdict;
}

/** The caller that `auth` has found, or `undefined` for nobody. */
export function callerIn(returned: unknown): unknown {
  const user = unlessRefusal('auth', returned);
  if (typeof user === 'function') throw mistake('`auth` returned a function. Call it, and return the caller.');
  // An `auth` such as `token && users[token]` says nobody with any falsy value.
  if (!isContainer(user)) return user || undefined;
  if (saysNo(membersOf(user))) return undefined;
  if ('policyDocument' in user) refuse('auth');
  if (!(Symbol.iterator in user)) return user;
  if (Array.from(user as Iterable<unknown>).length === 0) return undefined;
  throw mistake('`auth` returned a list. Return the caller itself, such as rows[0].');
}

/** The errors that `check` has found. */
export function errorsIn(returned: unknown): NonNullable<CheckErrors> {
  unlessAnswer('check', returned);
  if (returned === undefined || returned === null) return [];
  if (Array.isArray(returned) && returned.every((each) => typeof each?.field === 'string')) return returned;
  throw mistake("`check` must return a list of errors, such as [{ in: 'body', field, message }], or nothing.");
}
