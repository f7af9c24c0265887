// Keeps usernames unique without transactions. A writer first claims the name, in an item of its own, and then writes
// the claim's id into the user. A crash between the two leaves a claim that no user holds, which lapses.
import { randomUUID } from 'node:crypto';
import { deleteItem, getItem, type Key, putItem, updateItem } from '../shared/table.ts';
import { findUser, type UserRecord, userKey } from './record.ts';

/** How long a claim that no user holds keeps others from the name. It is longer than any function's time-out. */
export const CLAIM_SECONDS = 60;

/** Part of the condition of each write that gives a user the claim `:own`. */
export const NOT_REVOKED = 'NOT contains(revokedClaims, :own)';

interface Claim {
  claimId: string;
  userId: string;
  claimedAt: string;
}

function claimKey(username: string): Key {
  return { pk: `username#${username}`, sk: 'claim' };
}

async function holderOf(claim: Claim): Promise<UserRecord | undefined> {
  const user = await findUser(claim.userId);
  return user?.claimId === claim.claimId ? user : undefined;
}

function isOld(claim: Claim): boolean {
  return Date.now() - Date.parse(claim.claimedAt) > CLAIM_SECONDS * 1000;
}

/**
 * Makes sure that the claim's user will never hold it; `false` if the user does. Age alone proves nothing: Lambda
 * freezes a request that has timed out, and lets it go on whenever the next one arrives.
 */
async function revoke({ claimId, userId }: Claim): Promise<boolean> {
  const marked = await updateItem(userKey(userId), {
    UpdateExpression: 'ADD revokedClaims :claims',
    ConditionExpression: 'attribute_not_exists(claimId) OR claimId <> :claim',
    ExpressionAttributeValues: { ':claims': new Set([claimId]), ':claim': claimId },
  });
  return marked !== undefined;
}

export async function findUserByName(username: string): Promise<UserRecord | undefined> {
  const claim = await getItem<Claim>(claimKey(username));
  return claim && holderOf(claim);
}

export async function isUsernameFree(username: string): Promise<boolean> {
  const claim = await getItem<Claim>(claimKey(username));
  return !claim || (isOld(claim) && !(await holderOf(claim)));
}

/** The new claim's id, or `undefined` if the name is taken. */
export async function claimUsername(username: string, userId: string): Promise<string | undefined> {
  const before = await getItem<Claim>(claimKey(username));
  if (before && !(isOld(before) && (await revoke(before)))) return undefined;
  const claim: Claim = { claimId: randomUUID(), userId, claimedAt: new Date().toISOString() };
  const won = await putItem(claimKey(username), claim, {
    // The claim's own id passes, because the SDK repeats a write whose answer was lost.
    ConditionExpression: 'attribute_not_exists(pk) OR claimId IN (:lapsed, :own)',
    ExpressionAttributeValues: { ':lapsed': (before ?? claim).claimId, ':own': claim.claimId },
  });
  return won ? claim.claimId : undefined;
}

/** For a claim that no user holds, or ever will. It would lapse anyway, so a failure here fails no request. */
export async function releaseUsername(username: string, claimId: string): Promise<void> {
  await deleteItem(claimKey(username), {
    ConditionExpression: 'claimId = :own',
    ExpressionAttributeValues: { ':own': claimId },
  }).catch((error: unknown) => console.warn(`The claim ${claimId} was not released, and will lapse: ${error}`));
}
