import { andThen } from '../basics/eventually.ts';
import { checkOptions } from '../basics/options.ts';
import { isRecord } from '../basics/values.ts';
import type { Auth } from '../contract/settings.ts';
import type { RawEvent } from '../http/event.ts';
import { Problem } from '../problems/problem.ts';
import { aSchema } from '../schema/option.ts';
import { plainNodeOf } from '../validation/nodes.ts';
import { type AnySchema, coreOf, entriesOf, type Item } from '../validation/valibot.ts';
import { checkClaims, type UserOf } from './claims.ts';

type Claims = Record<string, unknown>;

/**
 * Reads what an API Gateway authorizer has verified: the claims of a JWT or Cognito authorizer, or the context of a
 * Lambda authorizer. They arrive as text, which `claims` converts as it would a query.
 *
 * @example
 * createApi({ auth: authorizer({ claims: v.object({ sub: v.string(), roles: v.array(v.string()) }) }) })
 */
export function authorizer<TClaims extends AnySchema | undefined = undefined>(
  options: { claims?: TClaims } = {},
): Auth<UserOf<TClaims, Claims>> {
  checkOptions('authorizer', options, { claims: aSchema });
  const node = options.claims && plainNodeOf(options.claims, '`claims`', { from: 'text' });
  const lists = listsIn(node?.schema);

  return ({ event }) => {
    const claims = claimsOf(event as RawEvent);
    if (!claims) return undefined;
    const split = lists.flatMap((name) => (typeof claims[name] === 'string' ? [[name, listIn(claims[name])]] : []));
    return andThen(checkClaims(node, { ...claims, ...Object.fromEntries(split) }), (user) => {
      if (!user) throw new Problem(401);
      return user as UserOf<TClaims, Claims>;
    });
  };
}

/** The claims that are lists: those that the schema says, and `roles` unless it says otherwise. */
function listsIn(schema: Item | undefined): string[] {
  const fields = Object.entries({ roles: undefined, ...(schema && entriesOf(schema)) } as Record<
    string,
    Item | undefined
  >);
  return fields.filter(([, field]) => !field || coreOf(field).type === 'array').map(([name]) => name);
}

function claimsOf({ requestContext }: RawEvent): Claims | undefined {
  const found = requestContext?.authorizer;
  if (!isRecord(found)) return undefined;
  // Payload 2.0 has a member for each kind of authorizer. Payload 1.0 has `claims`, or a Lambda authorizer's context.
  const v2 = isRecord(found.jwt) ? found.jwt.claims : (found.lambda ?? found.iam);
  const claims = requestContext?.http
    ? v2
    : found.principalId && !isRecord(found.claims)
      ? found
      : (found.claims ?? v2);
  return isRecord(claims) ? claims : undefined;
}

/** An HTTP API writes a list as `[a b]`, and Cognito behind a REST API as `a,b`. A Lambda authorizer may write JSON. */
function listIn(text: string): unknown {
  try {
    if (text.startsWith('["')) return JSON.parse(text);
  } catch {
    return text;
  }
  const inBrackets = /^\[(.*)\]$/s.exec(text)?.[1];
  return (inBrackets?.split(/[ ,]+/) ?? text.split(',')).filter(Boolean);
}
