// Keeps usernames unique without transactions. A writer first claims the name, in an item of its own, and then writes
// the claim's id into the user. A crash between the two leaves a claim that no user holds, which lapses.
import { randomUUID } from 'node:crypto';
import { deleteItem, getItem, type Key, putItem } from '../shared/table.ts';
import { findUser, type UserRecord } from './record.ts';

/** Longer than any function's time-out, so that the writer of an older claim can no longer come to hold it. */
export const CLAIM_SECONDS = 60;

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

/** The age is judged first: a claim that is young now may be held by the time that its user has been read. */
async function hasLapsed(claim: Claim): Promise<boolean> {
  return Date.now() - Date.parse(claim.claimedAt) > CLAIM_SECONDS * 1000 && !(await holderOf(claim));
}

export async function findUserByName(username: string): Promise<UserRecord | undefined> {
  const claim = await getItem<Claim>(claimKey(username));
  return claim && holderOf(claim);
}

export async function isUsernameFree(username: string): Promise<boolean> {
  const claim = await getItem<Claim>(claimKey(username));
  return !claim || hasLapsed(claim);
}

/** The new claim's id, or `undefined` if the name is taken. */
export async function claimUsername(username: string, userId: string): Promise<string | undefined> {
  const before = await getItem<Claim>(claimKey(username));
  if (before && !(await hasLapsed(before))) return undefined;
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
