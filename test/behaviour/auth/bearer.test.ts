import { createServer } from 'node:http';
import { exportJWK, generateKeyPair, SignJWT, UnsecuredJWT } from 'jose';
import { createApi } from 'lambda-gate';
import { bearer } from 'lambda-gate/auth';
import { invoke } from 'lambda-gate/testing';
import * as v from 'valibot';
import { afterAll, describe, expect, test, vi } from 'vitest';
import { api, fakeLogger, ways } from '../../support/ways.ts';

const secret = 'a secret of at least thirty-two bytes';
const bytes = (text) => new TextEncoder().encode(text);
const [keys, otherKeys] = [await generateKeyPair('ES256'), await generateKeyPair('ES256')];
const jwks = { keys: [{ ...(await exportJWK(keys.publicKey)), kid: 'k1' }] };

const fetched = [];
const server = createServer((request, response) => {
  fetched.push(request.url);
  response.statusCode = request.url === '/down' ? 500 : 200;
  response.end(request.url === '/broken' ? '<html>' : JSON.stringify(jwks));
});
await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
const base = `http://127.0.0.1:${server.address().port}`;
afterAll(() => server.close());

const good = { sub: 'u1', roles: ['member'], iss: 'id', aud: 'shop', exp: 2 ** 32 };
const sign = (payload, key, header) => new SignJWT(payload).setProtectedHeader(header).sign(key);
const hs = (payload = good, key = secret) => sign(payload, bytes(key), { alg: 'HS256' });
const es = (payload = good, key = keys.privateKey, kid = 'k1') => sign(payload, key, { alg: 'ES256', kid });
const as = (token, more) => ({ headers: { Authorization: `Bearer ${token}` }, ...more });
const expected = { issuer: 'id', audience: 'shop', claims: v.object({ sub: v.string(), roles: v.array(v.string()) }) };

describe.each([
  ['a secret', { secret }, hs, () => hs(good, `${secret}!`)],
  ['a key set', { jwks }, es, () => es(good, otherKeys.privateKey)],
  ['a key server', { jwks: `${base}/keys` }, es, () => es(good, otherKeys.privateKey)],
])('bearer with %s', (_, key, signed, forged) => {
  const auth = bearer({ ...key, ...expected });

  test.each(['api', 'api.wrap', 'gate'])('gives the user through %s', async (way) => {
    const { body } = await invoke(
      ways[way]({ auth }, ({ user }) => user),
      as(await signed()),
    );
    expect(body.data).toEqual({ sub: 'u1', roles: ['member'] });
  });

  test.each([
    ['expired', () => signed({ ...good, exp: 1 })],
    ['not valid yet', () => signed({ ...good, nbf: 2 ** 32 })],
    ['unsigned', () => new UnsecuredJWT(good).encode()],
    ['wrongly signed', forged],
    ['signed in the other way', signed === hs ? es : hs],
    ['signed with an unknown key', () => es(good, otherKeys.privateKey, 'k2')],
    ['for another audience', () => signed({ ...good, aud: 'other' })],
    ['from another issuer', () => signed({ ...good, iss: 'other' })],
    ['without the claims', () => signed({ ...good, sub: undefined })],
    ['followed by more', async () => `${await signed()} more`],
    ['no JWT', () => 'text'],
    ['empty', () => ''],
  ])('answers a token that is %s with a 401, before the body is read and also if anonymous', async (_name, token) => {
    const answer = await invoke(
      api({ auth, anonymous: true, body: v.any() }, vi.fn()),
      as(await token(), { body: '{broken' }),
    );
    expect(answer).toMatchObject({
      status: 401,
      headers: { 'www-authenticate': 'Bearer error="invalid_token"' },
      body: { code: 40100 },
    });
  });
});

describe('bearer', () => {
  const secured = createApi({ auth: bearer({ secret }), logger: fakeLogger() });

  test.each([[{}], [{ Authorization: 'Basic YTpi' }]])('takes %j for nobody', async (headers) => {
    expect(await invoke(secured({}, vi.fn()), { headers })).toMatchObject({
      status: 401,
      headers: { 'www-authenticate': 'Bearer' },
    });
    expect(
      (
        await invoke(
          secured({ anonymous: true }, ({ user }) => user),
          { headers },
        )
      ).body.data,
    ).toBe(null);
  });

  test("answers in the api's format", async () => {
    expect((await invoke(secured({ errorFormat: 'envelope' }, vi.fn()))).body).toEqual({
      code: 40100,
      message: 'Unauthorized',
      data: null,
    });
  });

  test('is not asked in a public function', async () => {
    expect(
      (
        await invoke(
          secured({ auth: false }, () => 1),
          as('text'),
        )
      ).status,
    ).toBe(200);
  });

  test.each([
    [['member', 'admin'], 400],
    ['admin', 400],
    [['member'], 403],
    ['administrator', 403],
    [undefined, 403],
  ])('with the roles %j, an admin function with a broken body answers %i', async (roles, status) => {
    const handler = secured({ roles: ['admin', 'owner'], body: v.any() }, vi.fn());
    expect((await invoke(handler, as(await hs({ roles }), { body: '{' }))).status).toBe(status);
  });

  test('takes another scheme, in any case', async () => {
    const handler = api({ auth: bearer({ secret: bytes(secret), scheme: 'Token' }) }, ({ user }) => user.sub);
    expect((await invoke(handler, { headers: { authorization: `tOKEN  ${await hs()}` } })).body.data).toBe('u1');
    expect((await invoke(handler, as(await hs()))).headers['www-authenticate']).toBe('Token');
  });

  test('tries each key that fits a token with no kid', async () => {
    const both = { keys: await Promise.all([otherKeys, keys].map(({ publicKey }) => exportJWK(publicKey))) };
    const statusOf = async ({ privateKey }) =>
      (
        await invoke(
          api({ auth: bearer({ jwks: both }) }, () => 1),
          as(await sign(good, privateKey, { alg: 'ES256' })),
        )
      ).status;
    expect([await statusOf(keys), await statusOf(await generateKeyPair('ES256'))]).toEqual([200, 401]);
  });

  test('fetches a key set once', async () => {
    const handler = api({ auth: bearer({ jwks: new URL(`${base}/once`) }) }, () => 1);
    for (const _ of [1, 2]) expect((await invoke(handler, as(await es()))).status).toBe(200);
    expect(fetched.filter((url) => url === '/once')).toHaveLength(1);
  });

  test.each(['/down', '/broken'])('answers 503 when the key server is %s', async (path) => {
    const logger = fakeLogger();
    const { body } = await invoke(api({ auth: bearer({ jwks: base + path }), logger }, vi.fn()), as(await es()));
    expect([body.status, body.detail, logger.error.mock.calls.length]).toEqual([503, undefined, 1]);
  });

  test('loads a secret once, and again only after a failure', async () => {
    const load = vi.fn().mockRejectedValueOnce(new Error('down')).mockResolvedValueOnce('').mockResolvedValue(secret);
    const handler = secured({ auth: bearer({ secret: load }) }, () => 1);
    const statuses = [];
    for (const _ of [1, 2, 3, 4]) statuses.push((await invoke(handler, as(await hs()))).status);
    expect([statuses, load.mock.calls.length]).toEqual([[503, 503, 200, 200], 3]);
  });

  test.each([[{}], [{ secret: '' }], [{ secret, jwks }], [{ secret, audience: '' }], [{ secret, audiance: 'a' }]])(
    'refuses the options %j',
    (options) => {
      expect(() => bearer(options)).toThrow(/lambda-gate/);
    },
  );
});
