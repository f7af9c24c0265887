import { type ChildProcessWithoutNullStreams, spawn } from 'node:child_process';
import { once } from 'node:events';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { MAX_AVATAR_BYTES } from '../../functions/avatars/store.ts';
import { SEEDED_USERS } from '../../scripts/local/seed.ts';
import { invokeLocal, PROJECT, slsEnvironment } from '../../scripts/local/sls.ts';
import { formWith, png } from './png.ts';
import { fixture, temporaryFolder } from './service.ts';

const folder = temporaryFolder();
const Origin = 'https://app.example.com';
let dev: ChildProcessWithoutNullStreams;
let api = '';
let docs = '';

beforeAll(async () => {
  const env = slsEnvironment({ PORT: '0', DOCS_PORT: '0', LOCAL_DATA_DIR: folder });
  dev = spawn(process.execPath, ['scripts/dev.ts'], { cwd: PROJECT, env, timeout: 230_000 });
  [api, docs] = await new Promise<string[]>((resolve, reject) => {
    let output = '';
    const read = (chunk) => {
      output += chunk;
      const found = /API: +(\S+)\nDocs: +(\S+)\n/.exec(output);
      if (found) resolve(found.slice(1));
    };
    dev.stdout.on('data', read);
    dev.stderr.on('data', read);
    dev.on('exit', () => reject(new Error(output)));
  });
});
afterAll(async () => {
  if (dev.kill()) await once(dev, 'exit');
});

const post = (path, body, headers = {}) =>
  fetch(api + path, { method: 'POST', headers: { 'Content-Type': 'application/json', Origin, ...headers }, body });

test('a user signs up, logs in and uploads an avatar, whose bytes survive both ways', async () => {
  const user = JSON.stringify({ username: 'member9', email: 'member9@example.com', password: 'pässword-123' });
  const { id } = (await (await post('/users', user)).json()).data;
  const { token } = (await (await post('/login', user)).json()).data;
  const [url, bytes] = [`${api}/users/${id}/avatar`, png(MAX_AVATAR_BYTES)];
  const sent = await fetch(url, {
    method: 'PUT',
    headers: { Authorization: `Bearer ${token}` },
    body: formWith(bytes),
  });
  expect((await sent.json()).data).toEqual({ mediaType: 'image/png', size: bytes.length });
  const got = await fetch(url, { headers: { Accept: 'image/png' } });
  expect([got.headers.get('content-type'), bytes.equals(await got.bytes())]).toEqual(['image/png', true]);
});

test('a browser may send a token, and read a problem', async () => {
  const preflight = await fetch(`${api}/users/${SEEDED_USERS.member1}`, {
    method: 'OPTIONS',
    headers: {
      Origin,
      'Access-Control-Request-Method': 'PATCH',
      'Access-Control-Request-Headers': 'authorization,content-type',
    },
  });
  expect(preflight.ok).toBe(true);
  expect(preflight.headers.get('access-control-allow-methods')).toContain('PATCH');
  expect(preflight.headers.get('access-control-allow-headers')).toMatch(/authorization/i);
  const problem = await post('/users', '{broken');
  expect([problem.status, (await problem.json()).code]).toEqual([400, 40002]);
  for (const { headers } of [preflight, problem])
    expect(['*', Origin]).toContain(headers.get('access-control-allow-origin'));
});

test('a signed webhook and a form arrive as they were sent', async () => {
  const { body, headers } = fixture('paymentWebhook', 'valid');
  const paid = await post('/webhooks/payment', body, { Authorization: headers.Authorization });
  expect((await paid.json()).data.status).toBe('paid');
  const form = new URLSearchParams({ email: 'a+b@example.com', topics: 'offers' });
  const subscribed = await fetch(`${api}/subscriptions`, { method: 'POST', body: form });
  expect((await subscribed.json()).data).toEqual({ email: 'a+b@example.com', topics: ['offers'] });
});

test('sls invoke local shares the table of the running server', async () => {
  await invokeLocal('importUsers', 'events/importUsers/valid.json', folder);
  const { Authorization } = fixture('listUsers', 'valid').headers;
  const { data } = await (await fetch(`${api}/users?prefix=imported`, { headers: { Authorization } })).json();
  expect(data.users.map(({ username }) => username)).toEqual(['imported1', 'imported2']);
});

test('the API description is served beside it', async () => {
  expect(await (await fetch(docs)).text()).toMatch(/swagger-ui/i);
});

test('stopping it stops its servers', async () => {
  dev.kill();
  expect(await once(dev, 'exit')).toEqual([0, null]);
  for (const url of [api, docs]) await expect(fetch(url)).rejects.toThrow();
});
