import { expect, test } from 'vitest';
import { MAX_AVATAR_BYTES } from '../../functions/avatars/store.ts';
import { getItem } from '../../functions/shared/table.ts';
import { SEEDED_USERS } from '../../scripts/local/seed.ts';
import { formWith, png } from './png.ts';
import { call, errorsOf, newUser, useServices } from './service.ts';

useServices();
const stored = (id) => getItem({ pk: `user#${id}`, sk: 'avatar' });

test('the largest avatar fits the table, and comes back with the type that its bytes show', async () => {
  const [user, bytes] = [await newUser(), png(MAX_AVATAR_BYTES)];
  const sent = await call('uploadAvatar', { ...user, body: formWith(bytes, 'text/html') });
  expect(sent.body.data).toEqual({ mediaType: 'image/png', size: MAX_AVATAR_BYTES });
  const { headers, body } = await call('getAvatar', { id: user.id });
  expect([headers['content-type'], bytes.equals(body)]).toEqual(['image/png', true]);
});

test.each([
  ['one byte too many', png(MAX_AVATAR_BYTES + 1), 'avatar: upload_size'],
  ['an SVG', Buffer.from('<svg xmlns="http://www.w3.org/2000/svg"/>'), 'avatar: upload_type'],
])('%s is refused, and nothing is stored', async (_, bytes, error) => {
  const user = await newUser();
  expect(errorsOf(await call('uploadAvatar', { ...user, body: formWith(bytes) }))).toEqual([error]);
  expect((await call('getAvatar', { id: user.id })).body).toMatchObject({ status: 404, code: 2004 });
});

test('an avatar goes with its user, and none is kept for a user who is gone', async () => {
  const user = await newUser();
  await call('uploadAvatar', { ...user, body: formWith(png(100)) });
  expect(await stored(user.id)).toBeDefined();
  await call('deleteUser', user);
  expect(await stored(user.id)).toBeUndefined();
  expect((await call('uploadAvatar', { id: user.id, as: SEEDED_USERS.admin1, body: formWith(png(100)) })).status).toBe(
    404,
  );
  expect(await stored(user.id)).toBeUndefined();
});
