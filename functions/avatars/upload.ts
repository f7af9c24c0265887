import { multipart, upload } from 'lambda-gate/files';
import * as v from 'valibot';
import { ownerApi } from '../auth/callers.ts';
import { ById } from '../shared/fields.ts';
import { problems } from '../shared/problems.ts';
import { MAX_AVATAR_BYTES, saveAvatar } from './store.ts';

// Not image/*: an SVG can hold a script.
const types = ['image/png', 'image/jpeg', 'image/webp'];

export const uploadAvatar = ownerApi(
  {
    route: 'PUT /users/{id}/avatar',
    operationId: 'uploadAvatar',
    summary: "Set a user's avatar",
    tags: ['avatars'],
    path: ById,
    consumes: [multipart()],
    body: v.object({ avatar: v.pipe(v.file(), upload({ maxBytes: MAX_AVATAR_BYTES, types })) }),
    response: v.object({ mediaType: v.string(), size: v.number() }),
    throws: [problems.notYourRecord, problems.userNotFound],
  },
  async ({ path, body: { avatar } }) => {
    const saved = await saveAvatar(path.id, { mediaType: avatar.type, content: await avatar.bytes() });
    if (!saved) throw problems.userNotFound({ id: path.id });
    return { mediaType: avatar.type, size: avatar.size };
  },
);
