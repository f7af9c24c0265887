import { recogniseAcrossCopies } from '../basics/copies.ts';
import { mistake } from '../basics/mistake.ts';
import { en, type Locale } from '../messages/en.ts';
import { complete, type FieldError, type ReportedError } from '../messages/errors.ts';
import { fill, lookUp } from '../messages/templates.ts';

export interface ProblemOptions {
  /** Default: the status times 100. */
  code?: number | string | undefined;
  /** Response headers, such as `Retry-After`. */
  headers?: Record<string, string> | undefined;
  /** More members of the problem's body. */
  extensions?: Record<string, unknown> | undefined;
  /** Logged with a 5xx, and never sent. */
  cause?: unknown;
}

/** The parts of a problem that are in the client's language. */
export interface Wording {
  title?: string | undefined;
  detail?: string | undefined;
  errors?: FieldError[];
  truncated?: boolean;
}

/**
 * An error that is meant for the client. Throw it from a handler, a rule or a service.
 *
 * @example
 * throw new Problem(429, 'Try again in a minute.', { headers: { 'Retry-After': '60' } });
 */
export class Problem extends Error {
  static {
    recogniseAcrossCopies(Problem, 'Problem');
  }

  override name = 'Problem';
  // With `declare`, each is written once, and not first as `undefined`. That is slow on an error.
  declare readonly status: number;
  declare readonly detail: string | undefined;
  declare readonly code: number | string | undefined;
  declare readonly headers: Record<string, string> | undefined;
  declare readonly extensions: Record<string, unknown> | undefined;
  /** The end of the problem's `type`, such as `user-not-found`. A plain status has none. */
  readonly slug: string | undefined;

  constructor(status: number, detail?: string, options: ProblemOptions = {}) {
    super(detail ?? lookUp(en, `title.${status}`), options.cause === undefined ? undefined : { cause: options.cause });
    if (!Number.isInteger(status) || status < 400 || status > 599) {
      throw mistake('a Problem needs a status from 400 to 599. For any other, return respond(data, { status }).');
    }
    this.status = status;
    this.detail = detail;
    this.code = options.code;
    this.headers = options.headers;
    this.extensions = options.extensions;
  }

  /** With `expose`, what Middy's and Express's error handlers read. */
  get statusCode(): number {
    return this.status;
  }

  get expose(): boolean {
    return true;
  }

  /** The problem's words in a language. */
  wording(_locale: Locale): Wording {
    return { detail: this.detail };
  }
}

/**
 * Input that breaks rules: the same answer that a contract gives.
 *
 * @example
 * throw new ValidationError([{ field: 'username', message: 'is taken' }]);
 */
export class ValidationError extends Problem {
  static {
    recogniseAcrossCopies(ValidationError, 'ValidationError');
  }

  override name = 'ValidationError';
  override readonly slug = 'validation-error';
  declare readonly errors: FieldError[];
  readonly #reported: readonly ReportedError[];

  constructor(errors: readonly ReportedError[]) {
    super(400, errors.length === 0 ? '' : countOf(errors, en));
    this.#reported = errors;
    this.errors = errors.map((error) => complete(error, en));
  }

  /** The field of one error, without its indexes. */
  shapeAt(index: number): string {
    return this.errors[index]?.field.replace(/\[\d+\]/g, '[]') ?? '';
  }

  override wording(locale: Locale): Wording {
    return { detail: countOf(this.errors, locale), errors: this.#reported.map((error) => complete(error, locale)) };
  }
}

export function countOf(errors: readonly unknown[], locale: Locale): string {
  return fill(lookUp(locale, 'detail.errors') as string, { count: errors.length });
}
