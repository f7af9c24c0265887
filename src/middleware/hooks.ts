// Calls the functions that a user gave as settings. One that fails costs a warning, never the answer.
import { toJson } from '../http/envelope.ts';
import { atOnce, attempt, log } from '../problems/log.ts';
import type { Exchange } from './exchange.ts';
import type { Merged } from './options.ts';

export function tryHook<T>(name: string, options: Merged, exchange: Exchange, call: () => T): T | undefined {
  return attempt(call, (err) =>
    log(options, 'warn', { message: `${name} failed.`, err, requestId: exchange.requestId }),
  );
}

/** An envelope's further members. If `extra` fails, the answer goes without them. */
export function extraOf(options: Merged, exchange: Exchange, status: number): Record<string, unknown> | undefined {
  const { extra } = options.envelope;
  return (
    extra &&
    tryHook('envelope.extra', options, exchange, () =>
      JSON.parse(
        toJson(atOnce(extra({ requestId: exchange.requestId as string, status, locale: exchange.locale.tag }))),
      ),
    )
  );
}
