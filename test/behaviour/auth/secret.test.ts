import { generateKeyPairSync } from 'node:crypto';
import { describe, expect, test, vi } from 'vitest';
import { certificate, good, hs, jwkOf, jwks, keys, pemOf, secret, sign, verdictOn } from '../../support/tokens.ts';

const rsa = generateKeyPairSync('rsa', { modulusLength: 2048 });
const derOf = (key, type) => key.export({ format: 'der', type });
const pem = pemOf(keys.publicKey);
const spki = derOf(keys.publicKey, 'spki');

describe.each([
  ['as it is', (key) => key],
  ['from a function', (key) => async () => key],
])('a secret %s', (_, given) => {
  test.each([
    ['PEM', pem],
    ['PEM as bytes', new TextEncoder().encode(pem)],
    ['PEM on one line', pem.replaceAll('\n', '\\n')],
    ['PEM in base64', btoa(pem)],
    ['PKCS #1 in PEM', pemOf(rsa.publicKey, 'pkcs1')],
    ['a certificate in PEM', certificate().toString()],
    ['DER', spki],
    ['DER in base64', spki.toString('base64')],
    ['DER in hex', spki.toString('hex')],
    ['PKCS #1 in DER', derOf(rsa.publicKey, 'pkcs1')],
    ['a certificate in DER', certificate().raw],
    ['a JWK', JSON.stringify(jwkOf(rsa.publicKey))],
    ['a key set', JSON.stringify(jwks, null, 2)],
    ["OpenSSH's format", `ssh-ed25519 AAAAC3NzaC1lZDI1NTE5${'A'.repeat(48)}`],
    ["OpenSSH's format for a curve", `ecdsa-sha2-nistp256 AAAA${'E'.repeat(48)}`],
  ])('is never a public key: %s', async (_name, key) => {
    vi.spyOn(console, 'warn').mockImplementation(() => {});
    expect(await verdictOn(hs(good, key), { secret: given(key) })).toMatchObject({
      status: 401,
      cause: { message: expect.stringMatching(/is a public key.*Pass it as `publicKey`/) },
    });
  });

  test.each([
    ['text that starts like DER', `0${secret}`],
    ['random bytes in base64', Buffer.alloc(48, 0x30).toString('base64')],
    ['a private key in PEM', pemOf(keys.privateKey, 'pkcs8')],
    ['a private key in DER', derOf(rsa.privateKey, 'pkcs1')],
    ['a private JWK', JSON.stringify(jwkOf(keys.privateKey))],
    ['a symmetric JWK', `{ "kty" : "oct", "k" : "${btoa(secret)}" }`],
  ])('may be %s', async (_name, key) => {
    expect((await verdictOn(hs(good, key), { secret: given(key) })).status).toBe(200);
  });

  test.each(['HS256', 'HS384', 'HS512'])('verifies %s', async (alg) => {
    expect((await verdictOn(sign(good, Buffer.from(secret), { alg }), { secret: given(secret) })).status).toBe(200);
  });

  test.each([[new Uint8Array()], [keys.publicKey]])(
    'fails each token, and not the definition, if it is %o',
    async (key) => {
      expect(await verdictOn(hs(), { secret: given(key) })).toMatchObject({
        status: 503,
        cause: { message: expect.stringMatching(/`secret` must be text or bytes, and not empty/) },
      });
    },
  );
});

test('a function that gives nothing is named in the log', async () => {
  expect((await verdictOn(hs(), { secret: () => undefined })).cause.message).toMatch(/`secret` must be text/);
});

test.each([
  ['31 bytes', 'x'.repeat(31), [expect.stringMatching(/fewer than 32 bytes.*openssl rand/)]],
  ['32 bytes in 16 characters', 'é'.repeat(16), []],
  ['a public key', pem, [expect.stringMatching(/is a public key or a certificate/)]],
])('what is said at definition of %s', async (_, key, warnings) => {
  // Each warning is printed once in a process.
  vi.resetModules();
  const { bearer } = await import('lambda-gate/auth');
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
  bearer({ secret: key });
  expect(warn.mock.calls.flat()).toEqual(warnings);
  expect(warn.mock.calls.join()).not.toContain(key);
});

test('a short secret still works', async () => {
  vi.spyOn(console, 'warn').mockImplementation(() => {});
  expect((await verdictOn(hs(good, 'short'), { secret: 'short' })).status).toBe(200);
});
