// `npm run dev`: serves the example on loopback with serverless-offline, and its API description beside it.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import { listen } from './local/loopback.ts';
import { PROJECT, SLS, slsEnvironment } from './local/sls.ts';
import { serveSwagger } from './local/swagger.ts';

const START_SECONDS = 120;

/** Fails if the port is in use, so that another server's answers are not taken for ours. 0 picks a free one. */
async function freePort(variable: string, fallback: number): Promise<number> {
  const wanted = process.env[variable] || fallback;
  try {
    const server = await listen(createServer(), Number(wanted));
    await server.close();
    return server.port;
  } catch (error) {
    console.error(`Port ${wanted} cannot be used: ${(error as Error).message}\nSet ${variable} to another.`);
    process.exit(1);
  }
}

async function waitFor(url: string): Promise<void> {
  const signal = AbortSignal.timeout(START_SECONDS * 1000);
  while (!(await fetch(url, { signal }).catch(() => undefined))?.ok) {
    if (signal.aborted) throw new Error(`${url} did not answer within ${START_SECONDS} seconds.`);
    await sleep(250);
  }
}

const port = await freePort('PORT', 3000);
const docsPort = await freePort('DOCS_PORT', 3001);
const apiUrl = `http://127.0.0.1:${port}`;

const offline = spawn(
  process.execPath,
  [SLS, 'offline', 'start', '--httpPort', String(port), '--lambdaPort', '0', '--noSponsor'],
  { cwd: PROJECT, env: slsEnvironment(), stdio: ['ignore', 'inherit', 'inherit'] },
);
void once(offline, 'exit').then(([code]) => process.exit(code ?? 1));
process.once('exit', () => offline.kill());
for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) {
  process.on(signal, () => {
    offline.kill();
    setTimeout(() => offline.kill('SIGKILL'), 10_000);
  });
}

await waitFor(`${apiUrl}/health`);
const docs = await serveSwagger({ apiUrl, port: docsPort });
console.log(`\nAPI:  ${apiUrl}\nDocs: ${docs.url}`);
