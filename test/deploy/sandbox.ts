// A temporary folder and child processes that end with this process, however it ends short of SIGKILL.
import { type ChildProcess, spawn } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { constants, tmpdir } from 'node:os';
import { join } from 'node:path';

export interface Child {
  pid: number | undefined;
  /** Both streams, so far. */
  output(): string;
  /** The exit code, or else what ended it. */
  ended: Promise<number | string>;
  stop(): void;
}

export const TEMPORARY = mkdtempSync(join(tmpdir(), 'lambda-gate-deploy-'));
const children: ChildProcess[] = [];

process.on('exit', () => {
  for (const child of children) child.kill('SIGKILL');
  rmSync(TEMPORARY, { recursive: true, force: true, maxRetries: 5 });
});
for (const signal of ['SIGHUP', 'SIGINT', 'SIGTERM'] as const) {
  process.on(signal, () => process.exit(128 + constants.signals[signal]));
}

export function start(
  command: string,
  args: string[],
  { cwd, env, seconds }: { cwd: string; env: NodeJS.ProcessEnv; seconds: number },
): Child {
  const child = spawn(command, args, {
    cwd,
    env: { ...env, TMPDIR: TEMPORARY },
    stdio: ['ignore', 'pipe', 'pipe'],
    timeout: seconds * 1000,
    killSignal: 'SIGKILL',
  });
  children.push(child);
  let output = '';
  for (const stream of [child.stdout, child.stderr]) {
    stream.setEncoding('utf8').on('data', (text) => {
      output += text;
    });
  }
  return {
    pid: child.pid,
    output: () => output,
    ended: new Promise((resolve) => {
      child.on('error', (error) => resolve(error.message));
      child.on('close', (code, signal) => resolve(code ?? `${signal}, with a time-out of ${seconds} s`));
    }),
    stop: () => child.kill('SIGKILL'),
  };
}
