// The function that streams.ts bundles and runs.
import { existsSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { createApi, Problem, respond } from 'lambda-gate';
import { router } from 'lambda-gate/router';
import { sse, streaming } from 'lambda-gate/stream';
import * as v from 'valibot';

const api = createApi();
const CHUNK_BYTES = 64 * 1024;

/** What the last long stream has done. */
const last = { madeBytes: 0, stopped: false, heapBytes: [] as number[], peakRssBytes: 0 };

async function* long(megabytes: number): AsyncGenerator<string> {
  Object.assign(last, { madeBytes: 0, stopped: false, heapBytes: [], peakRssBytes: 0 });
  try {
    while (last.madeBytes < megabytes * 2 ** 20) {
      last.madeBytes += CHUNK_BYTES;
      // New text each time, which would fill the heap if anything held on to it.
      yield Buffer.alloc(CHUNK_BYTES, `${last.madeBytes},`).toString();
      last.peakRssBytes = Math.max(last.peakRssBytes, process.memoryUsage.rss());
      if (last.madeBytes % (50 * 2 ** 20) === 0) last.heapBytes.push(liveBytes());
    }
  } finally {
    last.stopped = true;
  }
}

function liveBytes(): number {
  globalThis.gc?.();
  return process.memoryUsage().heapUsed;
}

/** Ends only once the reader, having seen the first chunk, has made the file. */
async function* waiting(file: string): AsyncGenerator<string> {
  yield 'first';
  while (!existsSync(file)) await sleep(10);
  yield 'last';
}

async function* failing<T>(items: T[], error: unknown): AsyncGenerator<T> {
  yield* items;
  if (error) throw error;
  await new Promise(() => {});
}

const response = v.object({ word: v.string() });
const words = [{ word: 'hello', secret: 1 }];

export const handler = streaming(
  router([
    api({ route: 'GET /waiting', query: v.object({ file: v.string() }) }, ({ query }) =>
      respond.raw(waiting(query.file)),
    ),
    api({ route: 'GET /long/{mb}', path: v.object({ mb: v.number() }) }, ({ path }) => respond.raw(long(path.mb))),
    api({ route: 'GET /last', envelope: false }, () => last),
    api({ route: 'GET /nothing', status: 204 }, () => null),
    api({ route: 'GET /fails-first' }, () => respond.raw(failing([], new Problem(404)))),
    api({ route: 'GET /fails' }, () => respond.raw(failing(['first'], new Error('The cursor was lost.')))),
    api({ route: 'GET /stalls' }, () => respond.raw(failing(['first'], undefined))),
    api({ route: 'GET /events/fail', response }, () => sse(failing(words, new Problem(429)))),
    api({ route: 'GET /events/stall', response }, () => sse(failing(words, undefined))),
  ]),
);
