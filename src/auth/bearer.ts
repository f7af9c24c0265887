import { errors, type JWTPayload, type JWTVerifyGetKey, jwtVerify } from 'jose';
import { aString, checkOptions, type OptionCheck } from '../basics/options.ts';
import type { RequestInput } from '../contract/input.ts';
import type { Auth } from '../contract/settings.ts';
import { refusal } from '../problems/builtin.ts';
import { Problem } from '../problems/problem.ts';
import { aSchema } from '../schema/option.ts';
import { plainNodeOf } from '../validation/nodes.ts';
import type { AnySchema } from '../validation/valibot.ts';
import { checkClaims, type UserOf } from './claims.ts';
import { type KeyOptions, keyFinder } from './keys.ts';

export interface BearerOptions<TClaims> extends KeyOptions {
  /** The `iss` that a token must have, or those that it may have. */
  issuer?: string | string[] | undefined;
  /** The `aud` that a token must have, or those that it may have. */
  audience?: string | string[] | undefined;
  /**
   * The word before the token in the `Authorization` header.
   * @default 'Bearer'
   */
  scheme?: string | undefined;
  /** A schema for the token's payload. Its output is the handler's `user`. */
  claims?: TClaims;
}

const aKey: OptionCheck = {
  accepts: (value) => ['string', 'object', 'function'].includes(typeof value),
  wanted: 'text, an object or a function',
};
// jose does not check an empty one, which is what an unset variable often becomes.
const someNames: OptionCheck = {
  accepts: (value) => [value].flat().every((name) => typeof name === 'string' && name !== ''),
  wanted: 'text that is not empty, or a list',
};

/**
 * Verifies a JWT from the `Authorization` header. A token that fails in any way is a 401.
 *
 * @example
 * createApi({ auth: bearer({ jwks: 'https://id.example.com/jwks.json', issuer: 'https://id.example.com', audience: 'shop' }) })
 */
export function bearer<TClaims extends AnySchema | undefined = undefined>(
  options: BearerOptions<TClaims>,
): Auth<UserOf<TClaims, JWTPayload>> {
  checkOptions('bearer', options, {
    secret: aKey,
    jwks: aKey,
    issuer: someNames,
    audience: someNames,
    scheme: aString,
    claims: aSchema,
  });
  const { secret, issuer, audience, scheme = 'Bearer' } = options;
  const findKey = keyFinder(options);
  const claims = options.claims && plainNodeOf(options.claims, '`claims`', { from: 'json' });
  const expected = {
    ...(issuer && { issuer }),
    ...(audience && { audience }),
    ...(secret && { algorithms: ['HS256', 'HS384', 'HS512'] }),
  };

  async function payloadOf(token: string, key: JWTVerifyGetKey = findKey): Promise<JWTPayload | undefined> {
    try {
      return (await jwtVerify(token, key, expected)).payload;
    } catch (error) {
      if (error instanceof Problem) throw error;
      // While keys are being rotated, a token with no `kid` fits more than one.
      for await (const each of error instanceof errors.JWKSMultipleMatchingKeys ? error : []) {
        const payload = await payloadOf(token, () => each);
        if (payload) return payload;
      }
      return undefined;
    }
  }

  async function auth({ headers }: RequestInput): Promise<UserOf<TClaims, JWTPayload> | undefined> {
    const [word = '', ...rest] = (headers.authorization ?? '').trim().split(/ +/, 3);
    if (word.toLowerCase() !== scheme.toLowerCase()) return undefined;
    const payload = await payloadOf(rest.join(' '));
    const user = payload && (await checkClaims(claims, payload));
    if (!user) throw refusal(401, 'token', {}, { headers: { 'WWW-Authenticate': `${scheme} error="invalid_token"` } });
    return user as UserOf<TClaims, JWTPayload>;
  }
  return Object.assign(auth, { scheme, format: 'JWT' });
}
