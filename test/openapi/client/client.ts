// A client of the example service. It is compiled, not run: each `@ts-expect-error` is a use that must not compile.
import createClient from 'openapi-fetch';
import type { paths } from './schema.js';

const client = createClient<paths>();
const user = { username: 'member9', email: 'member9@example.com', password: 'local-password-9' };

export async function signUp(): Promise<string> {
  const { data, error } = await client.POST('/users', { body: user });
  if (error) throw new Error(error.errors?.map(({ field, message }) => `${field} ${message}`).join() ?? error.title);
  const role: 'member' | 'admin' = data.data.role;
  // @ts-expect-error: the result is inside the envelope
  data.id;
  // @ts-expect-error: the view has no password
  data.data.password;
  return `${data.data.id} ${role}`;
}

export async function change(id: string): Promise<void> {
  const params = { path: { id } };
  await client.PATCH('/users/{id}', { params, body: { phone: null } });
  await client.GET('/users', { params: { query: { role: 'admin' } } });
  await client.DELETE('/users/{id}', { params });

  // @ts-expect-error: `create` needs a password
  await client.POST('/users', { body: { username: user.username, email: user.email } });
  // @ts-expect-error: `update` is not partial
  await client.PUT('/users/{id}', { params, body: { phone: null } });
  // @ts-expect-error: the path needs its parameter
  await client.GET('/users/{id}', {});
  // @ts-expect-error: `limit` is a number
  await client.GET('/users', { params: { query: { limit: '5' } } });
}

type NewUser = paths['/users']['post']['requestBody']['content']['application/json'];
// @ts-expect-error: `create` refuses a role
export const promoted: NewUser = { ...user, role: 'admin' };
