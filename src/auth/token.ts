// Verifies a JWT: its signature, its times, and whom it is from and for. What fails throws jose's own error.
import { decodeJwt, errors, type JWTPayload, type JWTVerifyGetKey, type JWTVerifyOptions, jwtVerify } from 'jose';
import { type KeyOptions, keysOf } from './keys.ts';

export interface TokenOptions extends KeyOptions {
  /** The `iss` that a token must have, or those that it may have. */
  issuer?: string | string[] | undefined;
  /** The `aud` that a token must have, or those that it may have. */
  audience?: string | string[] | undefined;
  /**
   * Takes the Cognito access tokens of this app client, or of these: `token_use` is `access`, `client_id` is the
   * client, and there is no `aud`. With `audience` too, a token that has an `aud` is judged by that.
   */
  clientId?: string | string[] | undefined;
  /**
   * The seconds by which `exp` and `nbf` may be missed, for an issuer whose clock differs from Lambda's.
   * @default 0
   */
  clockTolerance?: number | undefined;
}

export function tokenVerifier(options: TokenOptions): (token: string, remainingMs?: number) => Promise<JWTPayload> {
  const { issuer, audience, clientId, clockTolerance = 0 } = options;
  const { algorithms, finderWithin } = keysOf(options);
  const forAnyone = { clockTolerance, ...(issuer && { issuer }), ...(algorithms && { algorithms }) };
  const forAudience = { ...forAnyone, ...(audience && { audience }) };

  return async (token, remainingMs) => {
    const findKey = finderWithin(remainingMs);
    // The payload is not verified yet, but it only chooses between two checks, and each of them verifies it.
    if (!clientId || (audience && decodeJwt(token).aud !== undefined)) return verify(token, findKey, forAudience);
    return checkAccessToken(await verify(token, findKey, forAnyone), [clientId].flat());
  };
}

async function verify(token: string, findKey: JWTVerifyGetKey, expected: JWTVerifyOptions): Promise<JWTPayload> {
  try {
    return (await jwtVerify(token, findKey, expected)).payload;
  } catch (error) {
    if (!(error instanceof errors.JWKSMultipleMatchingKeys)) throw error;
    // While keys are being rotated, a token with no `kid` fits more than one.
    let failure: unknown = error;
    for await (const key of error) {
      try {
        return (await jwtVerify(token, key, expected)).payload;
      } catch (next) {
        failure = next;
        // jose reads the claims only once the signature has passed, so this was the token's key.
        if (next instanceof errors.JWTExpired || next instanceof errors.JWTClaimValidationFailed) break;
      }
    }
    throw failure;
  }
}

function checkAccessToken(payload: JWTPayload, clientIds: unknown[]): JWTPayload {
  if (payload.token_use !== 'access') throw wrongClaim('token_use', payload);
  if (!clientIds.includes(payload.client_id)) throw wrongClaim('client_id', payload);
  // Such a token is bound to some resource, and nothing here says that this is the one.
  if (payload.aud !== undefined) throw wrongClaim('aud', payload);
  return payload;
}

function wrongClaim(claim: string, payload: JWTPayload): Error {
  return new errors.JWTClaimValidationFailed(`unexpected "${claim}" claim value`, payload, claim, 'check_failed');
}
