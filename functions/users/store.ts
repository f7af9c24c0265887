import { hashPassword } from '../auth/passwords.ts';
import { putItem, updateItem } from '../shared/table.ts';
import { usernameTaken } from './model.ts';
import { findUser, isIdUsed, type Role, type UserRecord, userKey } from './record.ts';
import { claimUsername, NOT_REVOKED, releaseUsername } from './usernames.ts';

/** `undefined` leaves a field as it is, and `null` removes it. */
export interface Changes {
  username?: string | undefined;
  email?: string | undefined;
  displayName?: string | null | undefined;
  phone?: string | null | undefined;
  password?: string | undefined;
  role?: Role | undefined;
}
type NewUser = Omit<Changes, 'role'> & { id: string; username: string; email: string };

/** Does nothing if the id has been used, even by a user who has since been deleted. */
export async function addUser({
  id,
  username,
  email,
  displayName,
  phone,
  password,
}: NewUser): Promise<UserRecord | undefined> {
  // The slow part comes before the claim, whose time is limited.
  const passwordHash = password && (await hashPassword(password));
  const claimId = await claimUsername(username, id);
  if (!claimId) throw usernameTaken();
  const user: UserRecord = {
    id,
    username,
    claimId,
    email,
    ...(displayName && { displayName }),
    ...(phone && { phone }),
    ...(passwordHash && { passwordHash }),
    role: 'member',
    createdAt: new Date().toISOString(),
  };
  const added = await putItem(
    userKey(id),
    { ...user, ...listed(username) },
    {
      ConditionExpression: `claimId = :own OR (attribute_not_exists(claimId) AND attribute_not_exists(deletedAt) AND ${NOT_REVOKED})`,
      ExpressionAttributeValues: { ':own': claimId },
    },
  );
  if (added) return user;
  await releaseUsername(username, claimId);
  if (await isIdUsed(id)) return undefined;
  throw usernameTaken();
}

/** Writes only the given fields, so that it cannot undo a concurrent change to the others. */
export async function changeUser(
  id: string,
  { username, password, ...rest }: Changes,
): Promise<UserRecord | undefined> {
  const fields = { ...rest, passwordHash: password && (await hashPassword(password)) };
  if (username === undefined) return write(id, fields);

  // A turn is repeated only when another request has renamed the user, or revoked the claim.
  for (let user = await findUser(id); user; user = await findUser(id)) {
    if (user.username === username) return write(id, fields);
    const claimId = await claimUsername(username, id);
    if (!claimId) throw usernameTaken();
    const renamed = await write(id, { ...fields, username, claimId, ...listed(username) }, [user.claimId, claimId]);
    if (renamed) {
      await releaseUsername(user.username, user.claimId);
      return renamed;
    }
    await releaseUsername(username, claimId);
  }
  return undefined;
}

/** Leaves a tombstone with no personal data, so that a redelivered import cannot bring the user back. */
export async function removeUser(id: string): Promise<boolean> {
  const user = await findUser(id);
  if (!user) return false;
  await putItem(userKey(id), { deletedAt: new Date().toISOString() });
  await releaseUsername(user.username, user.claimId);
  return true;
}

/** The keys of the index that pages.ts reads. */
function listed(username: string): { gsi1pk: string; gsi1sk: string } {
  return { gsi1pk: 'users', gsi1sk: username };
}

/** `undefined` if there is no such user, or if the user holds neither of `claims`. */
function write(
  id: string,
  fields: Record<string, string | null | undefined>,
  claims?: [old: string, own: string],
): Promise<UserRecord | undefined> {
  const given = Object.entries(fields).filter(([, value]) => value !== undefined);
  if (given.length === 0) return findUser(id);
  const set = given.filter(([, value]) => value !== null);
  const removed = given.filter(([, value]) => value === null);
  const values = [
    ...set.map(([name, value]) => [`:${name}`, value]),
    ...(claims
      ? [
          [':old', claims[0]],
          [':own', claims[1]],
        ]
      : []),
  ];
  return updateItem(userKey(id), {
    UpdateExpression: [
      set.length > 0 ? `SET ${set.map(([name]) => `#${name} = :${name}`).join(', ')}` : '',
      removed.length > 0 ? `REMOVE ${removed.map(([name]) => `#${name}`).join(', ')}` : '',
    ].join(' '),
    // A tombstone has no claim.
    ConditionExpression: claims ? `claimId IN (:old, :own) AND ${NOT_REVOKED}` : 'attribute_exists(claimId)',
    ExpressionAttributeNames: Object.fromEntries(given.map(([name]) => [`#${name}`, name])),
    ExpressionAttributeValues: values.length > 0 ? Object.fromEntries(values) : undefined,
  });
}
