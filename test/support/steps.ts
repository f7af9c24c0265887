// Counts steps, not time. A step is one run of a block of JavaScript, in the library or in a package, or one item that
// a built-in method goes through. What a pattern does inside one call is not seen; `npm run stress` times that.
import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import { afterAll } from 'vitest';

/**
 * A function that calls an export of the module at `url`, and gives `{ result, steps }`. It runs in a thread of its own,
 * since V8 has one set of counters for each, and Vitest's coverage uses them too.
 */
export function stepCounter(url) {
  const worker = new Worker(new URL('./steps-worker.ts', import.meta.url), { workerData: String(url) });
  afterAll(() => worker.terminate());
  return async (name, ...args) => {
    worker.postMessage({ name, args });
    return (await once(worker, 'message'))[0];
  };
}
