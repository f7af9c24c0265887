import { callAndForget } from '../basics/eventually.ts';
import type { OptionCheck } from '../basics/options.ts';

export interface LogEntry {
  message: string;
  err?: unknown;
  [key: string]: unknown;
}

/** Powertools' logger and pino both fit. */
export interface Logger {
  warn(entry: LogEntry): unknown;
  error(entry: LogEntry): unknown;
}

export const aLogger: OptionCheck = {
  accepts: (value) => ['warn', 'error'].every((level) => typeof Object(value)[level] === 'function'),
  wanted: 'an object with `warn` and `error`',
};

/** All that is logged of an error. An HTTP client's also holds its request, with the `Authorization` header. */
const LOGGED = ['name', 'message', 'stack', 'code', 'status', 'statusCode'];

/** Logs one entry. A logger that fails costs neither the answer nor the entry. */
export function log({ logger }: { logger?: Logger | undefined }, level: keyof Logger, entry: LogEntry): void {
  const safe = 'err' in entry ? { ...entry, err: forLog(entry.err, 5) } : entry;
  const toConsole = (): void =>
    console[level](JSON.stringify({ level, ...safe }, spellOut).replace(/[\x85\u2028\u2029]/g, ' '));
  if (logger) callAndForget(() => logger[level](safe), toConsole);
  else toConsole();
}

/** The error itself if it holds nothing more than is logged, else a copy that does not. */
function forLog(error: unknown, depth: number): unknown {
  if (Object(error) !== error) return typeof error === 'string' ? error : String(error);
  try {
    const source = error as Error & Record<string, unknown>;
    const cause = source.cause === undefined || depth === 0 ? undefined : forLog(source.cause, depth - 1);
    const isBare = Object.getOwnPropertyNames(source).every(
      (key) => key === 'cause' || (LOGGED.includes(key) && Object(source[key]) !== source[key]),
    );
    if (source instanceof Error && isBare && cause === source.cause) return source;

    const said = source instanceof Error ? '' : `An object with the keys: ${Object.keys(source)}`;
    const copy = Object.assign(new Error(said, cause === undefined ? undefined : { cause }), { stack: '' });
    for (const key of LOGGED) if (/^(string|number)$/.test(typeof source[key])) Reflect.set(copy, key, source[key]);
    if (source instanceof AggregateError && depth > 0)
      Reflect.set(
        copy,
        'errors',
        source.errors.slice(0, 5).map((each) => forLog(each, depth - 1)),
      );
    return copy;
  } catch {
    return 'an object that cannot be read';
  }
}

function spellOut(_key: string, value: unknown): unknown {
  if (!(value instanceof Error)) return typeof value === 'bigint' ? String(value) : value;
  return Object.fromEntries([...LOGGED, 'cause', 'errors'].map((key) => [key, Reflect.get(value, key)]));
}
