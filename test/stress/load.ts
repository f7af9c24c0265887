// Load and faults, against the example's handlers and the embedded table. It exits non-zero if a check fails.
import { type ChildProcess, fork } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { mock } from 'node:test';
import { isDeepStrictEqual } from 'node:util';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { getUser } from '../../functions/users/get.ts';
import { findUserByName } from '../../functions/users/usernames.ts';
import { useEnvironment } from '../../scripts/local/loopback.ts';
import { startSecrets } from '../../scripts/local/secrets.ts';
import { environmentFor } from '../../scripts/local/services.ts';
import { type Answer, asAdmin, KINDS, kindOf, signUp } from './load-mix.ts';

const REQUESTS = 10_000;
const AT_ONCE = 50;
const ROUND = 1000;
/** The first rounds compile code and fill pools. */
const WARM_ROUNDS = 3;
/** A leak of 300 bytes for each request would exceed this. */
const MAX_GROWTH_MB = 2;
const TIMEOUT_MS = 600_000;

setFlagsFromString('--expose-gc');
const collectGarbage: () => void = runInNewContext('gc');

const folder = mkdtempSync(join(tmpdir(), 'lambda-gate-load-'));
const acknowledged = new Map<string, string>();
let table: ChildProcess | undefined;

function report(passed: boolean, text: string): void {
  console.log(`${passed ? 'ok  ' : 'FAIL'} ${text}`);
  if (!passed) process.exitCode = 1;
}

async function startTable(port: number): Promise<number> {
  table = fork(join(import.meta.dirname, 'load-table.ts'), [folder, String(port)]);
  return (await once(table, 'message', { signal: AbortSignal.timeout(60_000) }))[0];
}

async function killTable(): Promise<void> {
  if (table?.kill('SIGKILL')) await once(table, 'exit');
}

/** Remembers each user for whom the service has said 201. */
function note<TAnswer extends Answer>(answer: TAnswer): TAnswer {
  const user = (answer.body as { data?: { id: string; username?: string } } | undefined)?.data;
  if (answer.status === 201 && user?.username) acknowledged.set(user.id, user.username);
  return answer;
}

async function inLanes(from: number, to: number, work: (n: number) => Promise<void>): Promise<void> {
  let next = from;
  await Promise.all(
    Array.from({ length: AT_ONCE }, async () => {
      while (next < to) await work(next++);
    }),
  );
}

async function mixedLoad(): Promise<void> {
  const times = new Float64Array(REQUESTS);
  const statuses: Record<number, number> = {};
  const surprises = new Set<string>();
  const heaps: number[] = [];
  const started = performance.now();
  for (let from = 0; from < REQUESTS; from += ROUND) {
    await inLanes(from, from + ROUND, async (n) => {
      const [kind, sent] = [kindOf(n), performance.now()];
      const { status } = note(await kind.send(n));
      times[n] = performance.now() - sent;
      statuses[status] = (statuses[status] ?? 0) + 1;
      if (status !== kind.status) surprises.add(`${kind.name} got ${status}`);
    });
    collectGarbage();
    heaps.push(process.memoryUsage().heapUsed / 2 ** 20);
  }
  const seconds = (performance.now() - started) / 1000;
  times.sort();
  const at = (share: number): string => `${times[Math.floor(REQUESTS * share)]?.toFixed(0)} ms`;
  report(
    surprises.size === 0,
    `${REQUESTS} requests of ${KINDS.length} kinds, ${AT_ONCE} at a time, in ${seconds.toFixed(1)} s (median ${at(0.5)}, ` +
      `99th percentile ${at(0.99)}): ${JSON.stringify(statuses)} ${[...surprises].join('; ')}`,
  );
  const growth = (heaps.at(-1) as number) - Math.min(...heaps.slice(WARM_ROUNDS - 1));
  report(
    growth < MAX_GROWTH_MB,
    `the heap grew by ${growth.toFixed(2)} MB once warm; after each ${ROUND}: ${heaps.map((mb) => mb.toFixed(1)).join(' ')}`,
  );
}

async function race(): Promise<void> {
  const answers = await Promise.all(Array.from({ length: AT_ONCE }, () => signUp('racer').then(note)));
  const won = answers.filter(({ status }) => status === 201).length;
  const told = answers.filter(({ body }) => JSON.stringify(body).includes('username_free')).length;
  report(
    won === 1 && told === AT_ONCE - 1,
    `${AT_ONCE} sign-ups for one name: ${won} won, ${told} were told that it is taken`,
  );
}

/** The problem holds nothing but its status, in the standard's words, and the request's path and id. */
function isBareProblem({ status, body }: Answer): boolean {
  const { instance: _path, requestId, ...rest } = typeof body === 'string' ? JSON.parse(body) : body;
  const bare = { type: 'about:blank', title: 'Internal Server Error', status: 500, code: 50000 };
  return status === 500 && typeof requestId === 'string' && isDeepStrictEqual(rest, bare);
}

async function outage(port: number): Promise<void> {
  const logged = mock.method(console, 'error', () => {});

  // The table dies while sign-ups are in flight, the moment that one of them is acknowledged.
  const before = acknowledged.size;
  const cut = await Promise.all(
    Array.from({ length: AT_ONCE }, async (_, n) => {
      const answer = note(await signUp(`outage_${n}`));
      if (acknowledged.size === before + 10 && answer.status === 201) await killTable();
      return answer;
    }),
  );
  const failed = cut.filter(({ status }) => status !== 201);
  report(
    failed.length > 0 && failed.every(isBareProblem),
    `table killed under ${AT_ONCE} sign-ups: ${cut.length - failed.length} acknowledged, ${failed.filter(isBareProblem).length} got a bare 500`,
  );

  const down = await Promise.all(KINDS.map(async (kind, n) => ({ kind, answer: await kind.send(REQUESTS + n) })));
  const wrong = down.filter(({ kind, answer }) =>
    kind.needsTable ? !isBareProblem(answer) : answer.status !== kind.status,
  );
  const needing = KINDS.filter(({ needsTable }) => needsTable).length;
  report(
    wrong.length === 0,
    `table stopped: ${needing} kinds must get a bare 500 and ${KINDS.length - needing} their usual answer; ${wrong.length} did not ` +
      wrong.map(({ kind, answer }) => `${kind.name}: ${JSON.stringify(answer)}`).join('; '),
  );
  const lines = logged.mock.callCount();
  report(lines === failed.length + needing, `${lines} log lines for ${failed.length + needing} failures`);
  logged.mock.restore();

  await startTable(port);
  let found = 0;
  for (const [id, username] of acknowledged) {
    const { body } = await asAdmin<{ data?: { username: string } }>(getUser, 'GET', id);
    if (body.data?.username === username && (await findUserByName(username))?.id === id) found++;
  }
  report(
    found === acknowledged.size,
    `after a restart, ${found} of ${acknowledged.size} acknowledged users are there, by id and by name`,
  );
}

setTimeout(() => {
  report(false, `not done after ${TIMEOUT_MS / 1000} s`);
  process.exit();
}, TIMEOUT_MS).unref();

const secrets = await startSecrets();
try {
  const port = await startTable(0);
  useEnvironment(environmentFor(`http://127.0.0.1:${port}`, secrets.url));
  await mixedLoad();
  await race();
  await outage(port);
} finally {
  await Promise.all([killTable(), secrets.close()]);
  rmSync(folder, { recursive: true, force: true });
}
