// The keys that a token is verified with. Failing to get them is our trouble, a 503, and not the caller's.
import {
  createLocalJWKSet,
  createRemoteJWKSet,
  customFetch,
  errors,
  type JSONWebKeySet,
  type JWTVerifyGetKey,
} from 'jose';
import { mistake } from '../basics/mistake.ts';
import { MAX_DELAY_MS } from '../pipeline/deadline.ts';
import { Problem } from '../problems/problem.ts';
import { type PublicKey, verifierOfPublicKey } from './public-key.ts';
import { HMAC_ALGORITHMS, type Secret, verifierOfSecret } from './secret.ts';

/** A key, or a function that loads it. */
type Loadable<TKey> = TKey | (() => TKey | PromiseLike<TKey>);

export interface KeyOptions {
  /** For HS256, HS384 and HS512. A function is called at the first token, and again only if it has failed or stalled. */
  secret?: Loadable<Secret> | undefined;
  /** An RSA, EC or Ed25519 key: a public key or a certificate in PEM, or a JWK. A function is called as for `secret`. */
  publicKey?: Loadable<PublicKey> | undefined;
  /** The address of a JSON Web Key Set, which is fetched and cached, or the set itself. */
  jwks?: string | URL | JSONWebKeySet | undefined;
}

interface KeySource {
  find: JWTVerifyGetKey;
  /** Gives up a load that has stalled, so that the next request starts its own. Keys that are at hand have none. */
  abandon?(): void;
}

export interface Keys {
  /** The only algorithms that a token may name, where the keys do not say that themselves. */
  algorithms?: string[];
  /** What jose asks for a token's key, in an invocation that has so many milliseconds left. */
  finderWithin(remainingMs: number | undefined): JWTVerifyGetKey;
}

/** The wait for a key ends this long before the function does, so that the 503 comes ahead of the 504. */
const ANSWER_MS = 100;

/** The wait where there is no deadline, as in a test or a local server. API Gateway gives up then too. */
const DEFAULT_WAIT_MS = 30_000;

const TOKENS_FAULTS = [errors.JWKSNoMatchingKey, errors.JWKSMultipleMatchingKeys, errors.JOSENotSupported];

export function keysOf(options: KeyOptions): Keys {
  const { find, abandon } = sourceOf(options);
  return {
    ...(options.secret && { algorithms: HMAC_ALGORITHMS }),
    finderWithin: (remainingMs) => async (header, token) => {
      try {
        const key = find(header, token);
        return await (abandon ? unlessStalled(key, waitFor(remainingMs), abandon) : key);
      } catch (cause) {
        throw TOKENS_FAULTS.some((type) => cause instanceof type) ? cause : new Problem(503, undefined, { cause });
      }
    },
  };
}

function sourceOf({ secret, publicKey, jwks }: KeyOptions): KeySource {
  if ([secret, publicKey, jwks].filter(Boolean).length === 1) {
    if (secret) return loadedOnce(lateIfEmpty(secret), verifierOfSecret);
    if (publicKey) return loadedOnce(publicKey, verifierOfPublicKey);
    if (typeof jwks === 'string' || jwks instanceof URL) return keyServer(new URL(jwks));
    if (jwks) return { find: createLocalJWKSet(jwks) };
  }
  throw mistake('bearer needs one of `secret`, `publicKey` and `jwks`, and one that is not empty.');
}

/** An unset variable becomes empty bytes. Those fail at each token, so that the api's public functions still load. */
function lateIfEmpty(secret: Loadable<Secret>): Loadable<Secret> {
  return typeof secret === 'function' || secret.length > 0 ? secret : () => secret;
}

function loadedOnce<TKey extends Secret | PublicKey>(
  given: Loadable<TKey>,
  verifierOf: (key: TKey) => JWTVerifyGetKey,
): KeySource {
  if (typeof given !== 'function') return { find: verifierOf(given) };
  const load = async (): Promise<JWTVerifyGetKey> => verifierOf(await given());
  let loaded: JWTVerifyGetKey | undefined;
  /** Requests that overlap share one call. */
  let loading: Promise<JWTVerifyGetKey> | undefined;
  const abandon = (): void => {
    loading = undefined;
  };
  return {
    async find(header, token) {
      if (!loaded) {
        loading ??= load().finally(abandon);
        loaded = await loading;
      }
      return loaded(header, token);
    },
    abandon,
  };
}

function keyServer(url: URL): KeySource {
  // jose shares one fetch among all requests until its own time-out, which may be longer than the function's.
  let fetches = new AbortController();
  return {
    find: createRemoteJWKSet(url, {
      [customFetch]: (href, init) => fetch(href, { ...init, signal: AbortSignal.any([init.signal, fetches.signal]) }),
    }),
    abandon() {
      fetches.abort();
      fetches = new AbortController();
    },
  };
}

function waitFor(remainingMs: number | undefined): number {
  if (remainingMs === undefined) return DEFAULT_WAIT_MS;
  // With very little time left, a key that is cached must still win the race.
  return Math.min(Math.max(remainingMs - ANSWER_MS, remainingMs / 2), MAX_DELAY_MS);
}

async function unlessStalled<T>(work: T | Promise<T>, waitMs: number, abandon: () => void): Promise<T> {
  const stalled = Promise.withResolvers<never>();
  const timer = setTimeout(() => {
    stalled.reject(new Error(`The key for tokens did not arrive within ${Math.round(waitMs)} ms.`));
    abandon();
  }, waitMs);
  try {
    return await Promise.race([work, stalled.promise]);
  } finally {
    clearTimeout(timer);
  }
}
