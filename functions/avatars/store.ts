// An avatar is an item of its own, so that reading or changing a user does not pay for its bytes.
import { deleteItem, getItem, type Key, putItem } from '../shared/table.ts';
import { findUser, userKey } from '../users/record.ts';

/** A DynamoDB item holds 400 KB, with its keys and the names of its attributes. */
export const MAX_AVATAR_BYTES = 350 * 1024;

interface Avatar {
  mediaType: string;
  content: Uint8Array;
}

function avatarKey(userId: string): Key {
  return { ...userKey(userId), sk: 'avatar' };
}

/** `false` if there is no such user. That is checked last, or a concurrent deletion could leave the avatar behind. */
export async function saveAvatar(userId: string, avatar: Avatar): Promise<boolean> {
  await putItem(avatarKey(userId), avatar);
  if (await findUser(userId)) return true;
  await removeAvatar(userId);
  return false;
}

export async function findAvatar(userId: string): Promise<Avatar | undefined> {
  const [user, avatar] = await Promise.all([findUser(userId), getItem<Avatar>(avatarKey(userId))]);
  return user && avatar;
}

export function removeAvatar(userId: string): Promise<void> {
  return deleteItem(avatarKey(userId));
}
