// A visitor's session with the example service. browser-client.ts bundles it, and runs it in Chromium.
import { createClient, StreamProblem } from 'lambda-gate/client';
import type { handlers } from '../../functions/routes.ts';
import type { words } from './browser-client.ts';

/** What the visitor has seen. */
export async function visit(baseUrl: string, picture: number[]) {
  let token: string | undefined;
  const client = createClient<[...typeof handlers, typeof words]>({
    baseUrl,
    headers: () => ({ Authorization: token && `Bearer ${token}` }),
  });
  async function logIn(username: string, password: string): Promise<void> {
    token = dataOf(await client('POST /login', { body: { username, password } })).token;
  }

  const user = { username: 'visitor1', email: 'visitor1@example.com', password: 'local-password-9' };
  const refused = await client('POST /users', { body: { ...user, email: 'visitor1' } });
  const path = { id: dataOf(await client('POST /users', { body: user })).id };
  await logIn(user.username, user.password);
  const patched = dataOf(await client('PATCH /users/{id}', { path, body: { displayName: '=名', phone: null } }));

  const me = dataOf(await client('GET /me'));
  const avatar = new File([new Uint8Array(picture)], '头像.png');
  dataOf(await client('PUT /users/{id}/avatar', { path, body: { avatar } }));
  const downloaded = dataOf(await client('GET /users/{id}/avatar', { path }));
  const topics = ['offers'] as const;
  const subscribed = await client('POST /subscriptions', { body: { email: 'a+b@example.com', topics }, as: 'form' });

  await logIn('admin1', 'local-password-1');
  const listed = dataOf(await client('GET /users', { query: { prefix: 'visitor', limit: 5 } }));
  const exported = dataOf(await client('GET /exports/users'));
  const deleted = await client('DELETE /users/{id}', { path });
  const missing = await client('GET /users/{id}', { path });

  const events: unknown[] = [];
  try {
    for await (const { word } of dataOf(await client('GET /words'))) events.push(word);
  } catch (error) {
    events.push(error instanceof StreamProblem && error.problem.status);
  }

  return {
    refused: refused.problem?.errors?.map(({ field }) => field),
    displayName: patched.displayName,
    redirectedTo: Object(me).username,
    picture: downloaded instanceof Blob && [...new Uint8Array(await downloaded.arrayBuffer())],
    subscribed: subscribed.data,
    listed: listed.users.map(({ username }) => username),
    isExported: typeof exported === 'string' && exported.includes(`"'=名"`),
    deleted: deleted.status,
    missing: missing.problem?.code,
    events,
  };
}

function dataOf<TData>(result: { ok: true; data: TData } | { ok: false; problem: object }): TData {
  if (!result.ok) throw new Error(JSON.stringify(result.problem));
  return result.data;
}
