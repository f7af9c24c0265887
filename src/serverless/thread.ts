// Imports handlers in a worker thread, so that what their modules print, open or leave running ends with the check.
// This file is both sides: the thread runs the file that started it.
import { once } from 'node:events';
import { pathToFileURL } from 'node:url';
import { type MessagePort, parentPort, Worker, workerData } from 'node:worker_threads';
import { type Needs, needsOf } from './needs.ts';

export interface Job {
  /** The path of the file to import. */
  module: string;
  /** The names that lead from the module to the handler. */
  members: string[];
  environment: Record<string, string>;
}

/** It has neither member if the library did not make the handler. */
export interface Loaded {
  needs?: Needs | undefined;
  failure?: string;
}

const ROLE = 'lambda-gate.loader';

/** Lambda gives a function this long to load. */
const LOAD_SECONDS = 10;

export class LoaderThread {
  #worker: Worker | undefined;

  async load(job: Job): Promise<Loaded> {
    this.#worker ??= startWorker();
    const worker = this.#worker;
    const over = new AbortController();
    const timer = setTimeout(
      () => over.abort(`It was still loading after ${LOAD_SECONDS} seconds.`),
      LOAD_SECONDS * 1000,
    );
    const onExit = (): void => over.abort('It ended the process.');
    worker.once('exit', onExit).postMessage(job);
    try {
      const [loaded] = await once(worker, 'message', { signal: over.signal });
      return loaded;
    } catch (error) {
      const failure = over.signal.reason ?? String(error);
      await this.stop();
      return { failure };
    } finally {
      clearTimeout(timer);
      worker.off('exit', onExit);
    }
  }

  /** The next `load` starts a new thread. */
  async stop(): Promise<void> {
    await this.#worker?.terminate();
    this.#worker = undefined;
  }
}

function startWorker(): Worker {
  const worker = new Worker(import.meta.filename, { workerData: ROLE, stdout: true, stderr: true });
  worker.stdout.resume();
  worker.stderr.resume();
  return worker;
}

function answerJobs(port: MessagePort): void {
  // Work that one module has left running may fail while the next is loading.
  process.on('uncaughtException', () => {});
  const inherited = { ...process.env };
  port.on('message', async ({ module, members, environment }: Job) => {
    for (const name of Object.keys(process.env)) delete process.env[name];
    Object.assign(process.env, inherited, environment);
    port.postMessage(await inspect(module, members).catch((error: unknown) => ({ failure: String(error) })));
  });
}

async function inspect(module: string, members: string[]): Promise<Loaded> {
  const exported = await import(pathToFileURL(module).href);
  const within = (root: unknown): unknown => members.reduce((value, name) => Object(value)[name], root);
  // The exports of a CommonJS module may be only under `default`.
  const handler = [within(exported), within(exported.default)].find((value) => typeof value === 'function');
  return handler ? { needs: needsOf(handler) } : { failure: `Its file exports no function ${members.join('.')}.` };
}

if (parentPort && workerData === ROLE) answerJobs(parentPort);
