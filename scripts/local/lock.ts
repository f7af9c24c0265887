// Only one process can open a dynalite folder; a second one crashes. So each takes the folder's lock first.
import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';

const WAIT_SECONDS = 30;

interface Owner {
  pid?: number;
  shared?: Record<string, string>;
}

export interface Lock {
  /** Offers the owner's servers to those who would otherwise wait for it to end. */
  share(environment: Record<string, string>): void;
  release(): void;
}

/** The lock, or what its owner shares. It waits for an owner that shares nothing. */
export async function lockFolder(folder: string): Promise<Lock | { shared: Record<string, string> }> {
  mkdirSync(folder, { recursive: true });
  const file = join(folder, 'owner.json');
  const deadline = Date.now() + WAIT_SECONDS * 1000;
  while (!create(file)) {
    const { pid, shared } = ownerIn(file);
    if (pid !== undefined && !isRunning(pid)) rmSync(file, { force: true });
    else if (shared) return { shared };
    else if (Date.now() < deadline) await setTimeout(100);
    else
      throw new Error(
        `The local table is in use by the process named in ${file}. End it, delete that file, or set LOCAL_DATA_DIR.`,
      );
  }
  function release(): void {
    process.off('exit', release);
    rmSync(file, { force: true });
  }
  // serverless-offline ends the process without running the plugins' last hooks.
  process.on('exit', release);
  return {
    share: (shared) => writeFileSync(file, JSON.stringify({ pid: process.pid, shared })),
    release,
  };
}

function create(file: string): boolean {
  try {
    writeFileSync(file, JSON.stringify({ pid: process.pid }), { flag: 'wx' });
    return true;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'EEXIST') return false;
    throw error;
  }
}

function ownerIn(file: string): Owner {
  try {
    return JSON.parse(readFileSync(file, 'utf8'));
  } catch {
    // The owner is writing or removing the file at this moment.
    return {};
  }
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch {
    return false;
  }
}
