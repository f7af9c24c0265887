import { respond } from 'lambda-gate';
import { api } from '../shared/api.ts';
import { ById } from '../shared/fields.ts';
import { problems } from '../shared/problems.ts';
import { findAvatar } from './store.ts';

/** Public, since an `<img>` sends no token. */
export const getAvatar = api(
  {
    route: 'GET /users/{id}/avatar',
    operationId: 'getAvatar',
    summary: "Download a user's avatar",
    tags: ['avatars'],
    path: ById,
    produces: ['image/png', 'image/jpeg', 'image/webp'],
    envelope: false,
    throws: [problems.avatarNotFound],
  },
  async ({ path }) => {
    const avatar = await findAvatar(path.id);
    if (!avatar) throw problems.avatarNotFound({ id: path.id });
    return respond.raw(avatar.content, {
      headers: { 'Content-Type': avatar.mediaType, 'X-Content-Type-Options': 'nosniff' },
    });
  },
);
