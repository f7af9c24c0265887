// `npm start`: sends fixtures through `sls invoke local`, and prints each request beside its answer.
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { isDeepStrictEqual, styleText } from 'node:util';
import { invokeLocal, PROJECT } from './local/sls.ts';

interface Stop {
  title: string;
  name: string;
  fixture: string;
  status: number;
  /** The fields that the answer must find fault with. */
  fields?: string[];
  /** What the function must log. */
  logs?: RegExp;
}

interface Answer {
  statusCode: number;
  body: unknown;
}

const STOPS: Stop[] = [
  { title: 'Valid input, and plain data in an envelope', name: 'createUser', fixture: 'valid', status: 201 },
  {
    title: 'Every error at once',
    name: 'createUser',
    fixture: 'invalid',
    status: 400,
    fields: ['username', 'email', 'phone', 'password', 'role'],
  },
  { title: 'The same body, fail-fast', name: 'patchUser', fixture: 'invalid', status: 400, fields: ['username'] },
  {
    title: 'The group "create" needs a password, before it asks the table for the name',
    name: 'createUser',
    fixture: 'no-password',
    status: 400,
    fields: ['password'],
  },
  { title: 'The same body passes under the group "update"', name: 'updateUser', fixture: 'valid', status: 200 },
  {
    title: 'A member may not send a role',
    name: 'patchUser',
    fixture: 'role-as-member',
    status: 400,
    fields: ['role'],
  },
  {
    title: 'The same request from an admin gets another group',
    name: 'patchUser',
    fixture: 'role-as-admin',
    status: 200,
  },
  { title: 'A named problem', name: 'getUser', fixture: 'not-found', status: 404 },
  { title: 'An old callback handler under api.wrap', name: 'quoteShipping', fixture: 'valid', status: 200 },
  {
    title: 'With enforce: false, an invalid request is only logged',
    name: 'estimateDelivery',
    fixture: 'invalid',
    status: 200,
    logs: /"field":"country"/,
  },
];

/** One member on each line, and one line for each error. */
function show(value: object): string {
  const line = (item: unknown): string => JSON.stringify(item, null, 1).replace(/\n */g, ' ');
  const members = Object.entries(value).map(([key, member]) =>
    Array.isArray(member)
      ? `    "${key}": [\n${member.map((item) => `      ${line(item)}`).join(',\n')}\n    ]`
      : `    "${key}": ${line(member)}`,
  );
  return `  {\n${members.join(',\n')}\n  }`;
}

async function visit({ title, name, fixture, status, fields, logs }: Stop, folder: string): Promise<boolean> {
  const path = `events/${name}/${fixture}.json`;
  const event = JSON.parse(readFileSync(join(PROJECT, path), 'utf8').replace(/^\ufeff/, ''));
  console.log(`\n${styleText('bold', title)}\n${styleText('dim', `$ npx sls invoke local -f ${name} --path ${path}`)}`);
  const query = event.queryStringParameters ? `?${new URLSearchParams(event.queryStringParameters)}` : '';
  console.log(`→ ${event.httpMethod} ${event.path}${query} ${event.body ?? ''}`);

  const logged: string[] = [];
  const answer = await invokeLocal<Answer>(name, path, folder, (line) => logged.push(line));
  for (const line of logged) console.log(styleText('yellow', `  log: ${line}`));
  // `sls` parses the body of an application/json answer, and leaves a problem's as text.
  const body = typeof answer.body === 'string' ? JSON.parse(answer.body) : answer.body;
  console.log(`← ${answer.statusCode}\n${show(body)}`);

  const found = body.errors?.map((error: { field: string }) => error.field);
  const isLogged = !logs || logged.some((line) => logs.test(line));
  if (answer.statusCode === status && isDeepStrictEqual(found, fields) && isLogged) return true;
  console.error(
    styleText(
      'red',
      `Expected ${status}${fields ? `, with errors at ${fields.join(', ')}` : ''}${logs ? ', and a warning' : ''}.`,
    ),
  );
  return false;
}

// A table of its own, so that every tour starts from the same records.
const folder = mkdtempSync(join(tmpdir(), 'lambda-gate-tour-'));
try {
  let surprises = 0;
  for (const stop of STOPS) if (!(await visit(stop, folder))) surprises++;
  console.log(`\n${STOPS.length - surprises} of ${STOPS.length} answers were as expected.`);
  process.exitCode = surprises === 0 ? 0 : 1;
} finally {
  rmSync(folder, { recursive: true, force: true });
}
