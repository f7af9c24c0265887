// The end of the function's time: work that outlasts it gets a 504, and its `signal` is aborted.
import type { Context } from 'aws-lambda';
import { isThenable, type MaybePromise } from '../basics/promises.ts';
import { Problem } from '../problems/problem.ts';

/** How long before Lambda ends the function its work is given up. */
const MARGIN_MS = 25;

/** The part of that margin in which work that has been told of the end may clean up. */
export const GRACE_MS = 15;

/** `setTimeout` fires at once for a longer delay. */
const MAX_DELAY_MS = 2 ** 31 - 1;

const NOW = Promise.resolve();

export class Deadline {
  /** The work has been given up. */
  expired = false;
  readonly #context: Partial<Context>;
  #abort: AbortController | undefined;

  constructor(context: Partial<Context>) {
    this.#context = context;
  }

  /** A deadline that comes sooner than the function's own. */
  static after(ms: number): Deadline {
    const end = Date.now() + ms + MARGIN_MS;
    return new Deadline({ getRemainingTimeInMillis: () => end - Date.now() });
  }

  /** In milliseconds. `Infinity` for a context with no clock, as in a test. */
  timeLeft(graceMs = 0): number {
    const remaining = this.#context.getRemainingTimeInMillis?.() ?? Number.POSITIVE_INFINITY;
    return Math.max(remaining - MARGIN_MS + graceMs, 0);
  }

  /** Made on first use, since most handlers never read it. */
  get signal(): AbortSignal {
    this.#abort ??= new AbortController();
    if (this.expired) this.#abort.abort();
    return this.#abort.signal;
  }

  /** Gives the work up. */
  expire(): void {
    this.expired = true;
    this.#abort?.abort();
  }

  /** A sync step may have used up the time, without any timer having had its turn. */
  throwIfOver(): void {
    if (!this.expired && this.timeLeft() > 0) return;
    this.expire();
    throw new Problem(504);
  }

  /** The work's result, unless the time runs out first. */
  race<T>(work: T | PromiseLike<T>, graceMs = 0): MaybePromise<T> {
    return isThenable(work) ? this.#raceTimer(Promise.resolve(work), graceMs) : work;
  }

  #raceTimer<T>(work: Promise<T>, graceMs: number): Promise<T> {
    if (typeof this.#context.getRemainingTimeInMillis !== 'function') return work;
    const { promise, resolve, reject } = Promise.withResolvers<T>();
    let timer: NodeJS.Timeout | undefined;
    let isSettled = false;
    work.then(
      (value) => {
        isSettled = true;
        stop(timer);
        resolve(value);
      },
      (error: unknown) => {
        isSettled = true;
        stop(timer);
        reject(error);
      },
    );
    // A timer is costly. Two turns of the queue let a handler that waits for nothing finish, and its answer too.
    void NOW.then().then(() => {
      if (isSettled) return;
      const giveUp = (): void => {
        // The 504 comes first, so that it wins over whatever the aborted work throws.
        reject(new Problem(504));
        this.expire();
      };
      timer = setTimeout(giveUp, Math.min(this.timeLeft(graceMs), MAX_DELAY_MS));
    });
    return promise;
  }
}

/** For a timer that has let go of the process, Node keeps its list, which the next request's timer can then use. */
function stop(timer: NodeJS.Timeout | undefined): void {
  if (timer) clearTimeout(timer.unref?.() ?? timer);
}
