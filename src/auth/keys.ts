// The keys that a token is verified with. Failing to get them is our trouble, a 503, and not the caller's.
import { createLocalJWKSet, createRemoteJWKSet, errors, type JSONWebKeySet, type JWTVerifyGetKey } from 'jose';
import { mistake } from '../basics/mistake.ts';
import { Problem } from '../problems/problem.ts';

export type Secret = string | Uint8Array;

export interface KeyOptions {
  /** For HS256, HS384 and HS512. A function is called at the first token, and again only if it has failed. */
  secret?: Secret | (() => Secret | PromiseLike<Secret>) | undefined;
  /** The address of a JSON Web Key Set, which is fetched and cached, or the set itself. */
  jwks?: string | URL | JSONWebKeySet | undefined;
}

export function keyFinder({ secret, jwks }: KeyOptions): JWTVerifyGetKey {
  if (!secret === !jwks) throw mistake('bearer needs either a `secret` or a `jwks`, and one that is not empty.');
  const find = jwks ? fromSet(jwks) : fromSecret(secret as NonNullable<KeyOptions['secret']>);
  return async (header, token) => {
    try {
      return await find(header, token);
    } catch (cause) {
      const isTokensFault = [errors.JWKSNoMatchingKey, errors.JWKSMultipleMatchingKeys, errors.JOSENotSupported].some(
        (type) => cause instanceof type,
      );
      throw isTokensFault ? cause : new Problem(503, undefined, { cause });
    }
  };
}

function fromSet(jwks: string | URL | JSONWebKeySet): JWTVerifyGetKey {
  return typeof jwks === 'string' || jwks instanceof URL ? createRemoteJWKSet(new URL(jwks)) : createLocalJWKSet(jwks);
}

function fromSecret(secret: NonNullable<KeyOptions['secret']>): JWTVerifyGetKey {
  let key: Promise<Uint8Array> | undefined;
  const load = async (): Promise<Uint8Array> => {
    const value = typeof secret === 'function' ? await secret() : secret;
    if (!value?.length) throw mistake("bearer's secret is empty.");
    return typeof value === 'string' ? new TextEncoder().encode(value) : value;
  };
  return () => {
    key ??= load().catch((error: unknown) => {
      key = undefined;
      throw error;
    });
    return key;
  };
}
