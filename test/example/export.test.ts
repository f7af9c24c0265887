import { toFetch } from 'lambda-gate/local';
import { expect, test } from 'vitest';
import { issueToken } from '../../functions/auth/tokens.ts';
import { exportUsers } from '../../functions/users/export.ts';
import { addUser } from '../../functions/users/store.ts';
import { SEEDED_USERS } from '../../scripts/local/seed.ts';
import { call, newName, newUser, useServices } from './service.ts';

useServices();

const as = SEEDED_USERS.admin1;

test('only an admin gets the file, which holds no secret', async () => {
  expect((await call('exportUsers')).status).toBe(401);
  expect((await call('exportUsers', { as: SEEDED_USERS.member1 })).status).toBe(403);
  const { headers, body } = await call('exportUsers', { as });
  expect(headers).toMatchObject({
    'content-type': 'text/csv; charset=utf-8',
    'content-disposition': 'attachment; filename="users.csv"',
  });
  expect(body).toContain('"member1","member1@example.com"');
  expect(body).not.toMatch(/scrypt|passwordHash|claimId/);
});

test.each([
  ['=1+1', `"'=1+1"`],
  ['+1', `"'+1"`],
  ['-1', `"'-1"`],
  ['@SUM(A1)', `"'@SUM(A1)"`],
  ['a",=1;=2', '"a"",=1;=2"'],
  ['名', '"名"'],
])('the name %s stays text', async (displayName, cell) => {
  const username = newName();
  await addUser({ id: crypto.randomUUID(), username, email: 'a@example.com', displayName });
  expect((await call('exportUsers', { as })).body).toContain(`"${username}","a@example.com",${cell},`);
});

test('each page of the table is a chunk, under one heading, and no user is lost between them', async () => {
  const names = [];
  for (let count = 0; count < 510; count++) names.push((await newUser()).username);
  const headers = { Authorization: `Bearer ${await issueToken(as)}` };
  const { body } = await toFetch(exportUsers)(new Request('http://localhost/exports/users', { headers }));
  const chunks = await Array.fromAsync(body, (chunk) => Buffer.from(chunk).toString());
  const exported = chunks.join('').match(/(?<=^.*?,")\w+(?=",".*@)/gm);
  expect(chunks.map((chunk) => chunk.includes('"username"'))).toEqual([true, false]);
  expect(exported).toEqual(expect.arrayContaining(names));
  expect(new Set(exported).size).toBe(exported.length);
});
