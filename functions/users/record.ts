import { getItem, type Key } from '../shared/table.ts';

export const ROLES = ['member', 'admin'] as const;
export type Role = (typeof ROLES)[number];

export interface UserRecord {
  id: string;
  username: string;
  /** The claim by which the user holds the username: see usernames.ts. */
  claimId: string;
  email: string;
  displayName?: string;
  phone?: string;
  role: Role;
  /** An imported user has none, and cannot log in until an admin sets a password. */
  passwordHash?: string;
  createdAt: string;
}

export function userKey(id: string): Key {
  return { pk: `user#${id}`, sk: 'profile' };
}

export async function findUser(id: string): Promise<UserRecord | undefined> {
  const item = await getItem<UserRecord | { deletedAt: string }>(userKey(id));
  return item && 'deletedAt' in item ? undefined : item;
}

/** Also true for a user who has been deleted. */
export async function isIdUsed(id: string): Promise<boolean> {
  return (await getItem(userKey(id))) !== undefined;
}
