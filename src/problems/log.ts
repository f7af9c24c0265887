import type { OptionCheck } from '../basics/options.ts';
import { callAndForget } from '../basics/promises.ts';
import { membersOf } from '../basics/values.ts';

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
  accepts: (value) => ['warn', 'error'].every((level) => typeof membersOf(value)[level] === 'function'),
  wanted: 'an object with `warn` and `error`',
};

/** All that is logged of an error. An HTTP client's also holds its request, with the `Authorization` header. */
const LOGGED = ['name', 'message', 'stack', 'code', 'status', 'statusCode'];

/** How many causes of an error are logged, and how many errors of an `AggregateError`. */
const MAX_CAUSES = 5;

/** JSON leaves these as they are, and some log viewers start a new line at them. */
const LINE_BREAKS = /[\x85\u2028\u2029]/g;

/** Logs one entry. A logger that fails costs neither the answer nor the entry. */
export function log({ logger }: { logger?: Logger | undefined }, level: keyof Logger, entry: LogEntry): void {
  const safe = 'err' in entry ? { ...entry, err: forLog(entry.err) } : entry;
  const toConsole = (): void => print(level, safe);
  if (logger) callAndForget(() => logger[level](safe), toConsole);
  else toConsole();
}

function print(level: keyof Logger, entry: LogEntry): void {
  const line = JSON.stringify({ level, ...entry }, spellOut).replace(LINE_BREAKS, ' ');
  // In its JSON format Lambda writes a line of its own, in which text would be one string and an object is fields.
  const lambdaWritesJson = process.env.AWS_LAMBDA_LOG_FORMAT?.toUpperCase() === 'JSON';
  console[level](lambdaWritesJson ? JSON.parse(line) : line);
}

/** The error itself if it holds nothing more than is logged, else a copy that does not. */
export function forLog(error: unknown, depth = MAX_CAUSES): unknown {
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
        source.errors.slice(0, MAX_CAUSES).map((each) => forLog(each, depth - 1)),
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
