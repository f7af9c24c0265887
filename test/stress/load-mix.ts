// The requests of the load test, each with its share of the mix and the status that it must get.
import { readFileSync } from 'node:fs';
import type { Context } from 'aws-lambda';
import { invoke, type TestResponse } from 'lambda-gate/testing';
import { login } from '../../functions/auth/login.ts';
import { issueToken } from '../../functions/auth/tokens.ts';
import { getAvatar } from '../../functions/avatars/get.ts';
import { uploadAvatar } from '../../functions/avatars/upload.ts';
import { health } from '../../functions/health/check.ts';
import { createOrder } from '../../functions/orders/create.ts';
import { paymentWebhook } from '../../functions/payments/webhook.ts';
import { quoteShipping } from '../../functions/shipping/quote.ts';
import { subscribe } from '../../functions/subscriptions/subscribe.ts';
import { changeRole } from '../../functions/users/change-role.ts';
import { createUser } from '../../functions/users/create.ts';
import { deleteUser } from '../../functions/users/delete.ts';
import { getUser } from '../../functions/users/get.ts';
import { listUsers } from '../../functions/users/list.ts';
import { patchUser } from '../../functions/users/patch.ts';
import { updateUser } from '../../functions/users/update.ts';
import { SEEDED_USERS } from '../../scripts/local/seed.ts';

export type Answer = Pick<TestResponse<unknown>, 'status' | 'body'>;
type Send = (n: number) => Promise<Answer>;
type Handler = (event: never, context: Context) => unknown;

export function signUp(username: string): Promise<TestResponse<{ data: { id: string }; code: number }>> {
  return invoke(createUser, {
    url: '/users',
    body: { username, email: `${username}@example.com`, password: 'load-password-1' },
  });
}

export async function asAdmin<TBody>(
  handler: Handler,
  method: string,
  id: string,
  body?: unknown,
): Promise<TestResponse<TBody>> {
  const headers = { Authorization: `Bearer ${await issueToken(SEEDED_USERS.admin1)}` };
  return invoke(handler, { method, url: `/users/${id}`, pathParameters: { id }, headers, body });
}

function replay(handler: Handler, fixture: string): Send {
  const text = readFileSync(new URL(`../../events/${fixture}.json`, import.meta.url), 'utf8');
  return async () => {
    const deadline = Date.now() + 30_000;
    const context = { awsRequestId: crypto.randomUUID(), getRemainingTimeInMillis: () => deadline - Date.now() };
    const { statusCode, body } = (await handler(JSON.parse(text) as never, context as Context)) as {
      statusCode: number;
      body: string;
    };
    return { status: statusCode, body };
  };
}

export interface Kind {
  name: string;
  /** Of each 200 requests. Hashing a password costs as much as some 50 other requests, so those are few. */
  share: number;
  status: number;
  needsTable: boolean;
  send: Send;
}

function kind(name: string, share: number, status: number, needsTable: boolean, send: Send): Kind {
  return { name, share, status, needsTable, send };
}

function fixture(handler: Handler, name: string, share: number, status: number, needsTable: boolean): Kind {
  return kind(name, share, status, needsTable, replay(handler, name));
}

export const KINDS: Kind[] = [
  kind('sign up', 1, 201, true, (n) => signUp(`load_${n}`)),
  kind('rename', 8, 200, true, (n) => asAdmin(patchUser, 'PATCH', SEEDED_USERS.member3, { username: `renamed_${n}` })),
  kind('delete nobody', 4, 404, true, () => asAdmin(deleteUser, 'DELETE', crypto.randomUUID())),
  kind('broken JSON', 10, 400, false, () => invoke(createUser, { body: '{"username":' })),
  kind('no token', 10, 401, false, () => invoke(listUsers)),
  fixture(login, 'login/valid', 1, 200, true),
  fixture(createUser, 'createUser/invalid', 20, 400, false),
  fixture(getUser, 'getUser/valid', 30, 200, true),
  fixture(getUser, 'getUser/not-found', 8, 404, true),
  fixture(listUsers, 'listUsers/valid', 10, 200, true),
  fixture(updateUser, 'updateUser/valid', 8, 200, true),
  fixture(patchUser, 'patchUser/valid', 12, 200, true),
  fixture(changeRole, 'changeRole/valid', 4, 200, true),
  fixture(changeRole, 'changeRole/forbidden', 4, 403, true),
  fixture(uploadAvatar, 'uploadAvatar/valid', 6, 200, true),
  fixture(getAvatar, 'getAvatar/valid', 10, 200, true),
  fixture(createOrder, 'createOrder/valid', 14, 201, true),
  fixture(createOrder, 'createOrder/invalid', 8, 400, true),
  fixture(paymentWebhook, 'paymentWebhook/valid', 6, 200, true),
  fixture(quoteShipping, 'quoteShipping/valid', 10, 200, false),
  fixture(subscribe, 'subscribe/valid', 6, 200, true),
  fixture(health, 'health/valid', 10, 200, false),
];

const DECK = KINDS.flatMap((each) => Array<Kind>(each.share).fill(each));

/** The kind of the nth request. The step is a prime, so it deals the whole deck before it repeats. */
export function kindOf(n: number): Kind {
  return DECK[(n * 37) % DECK.length] as Kind;
}
