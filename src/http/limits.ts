import { refusal } from '../problems/builtin.ts';

/** Past a limit, the answer is a quick problem that names it. */
export interface Limits {
  /**
   * The body's size after base64 and decompression. Past it: 413.
   * @default 10485760
   */
  bodyBytes: number;
  /**
   * JSON values in the body, counted before parsing. Past it: 413.
   * @default 1000 for each MB of the function's memory
   */
  values: number | undefined;
  /**
   * Levels of nesting. Past it: 400.
   * @default 128
   */
  depth: number;
  /**
   * Errors in one answer. No new rule starts after that, and the problem says `truncated`.
   * @default 100
   */
  errors: number;
  /**
   * Form fields, files or query values. Past it: 413.
   * @default 1000
   */
  fields: number;
  /**
   * Async rules in flight. The others queue.
   * @default 16
   */
  concurrency: number;
}

export const DEFAULT_LIMITS: Limits = {
  bodyBytes: 10 * 1024 * 1024,
  values: undefined,
  depth: 128,
  errors: 100,
  fields: 1000,
  concurrency: 16,
};

/** The limit on JSON values for a function with this many MB of memory. */
export function valuesFor(limits: Limits, memory: string | undefined): number {
  return limits.values ?? 1000 * megabytesOf(memory);
}

/**
 * Text in a legacy charset takes up to eight times its size to read. This is 6 MiB for the smallest function, which
 * only a packed body can exceed.
 */
export function checkLegacySize(bytes: number, memory: string | undefined): void {
  const max = 48 * 1024 * megabytesOf(memory);
  if (bytes > max) throw refusal(413, 'bodyBytes', { max });
}

function megabytesOf(memory: string | undefined): number {
  return Number(memory ?? process.env.AWS_LAMBDA_FUNCTION_MEMORY_SIZE) || 1024;
}
