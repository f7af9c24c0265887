// The contract and the settings: their members, as a user's editor shows them.
import type { AnyGroups } from '../groups/types.ts';
import type { BodyReader } from '../http/body.ts';
import type { EnvelopeOptions } from '../http/envelope.ts';
import type { Limits } from '../http/limits.ts';
import type { Method } from '../http/route.ts';
import type { Locale } from '../messages/en.ts';
import type { Part, ReportedError } from '../messages/errors.ts';
import type { ProblemFactory } from '../problems/define.ts';
import type { ProblemDetails, ProblemStyle } from '../problems/details.ts';
import type { Logger } from '../problems/log.ts';
import type { Problem } from '../problems/problem.ts';
import type { FailFast } from '../validation/outcome.ts';
import type { AnySchema } from '../validation/valibot.ts';
import type { RequestInput } from './input.ts';
import type { Middleware } from './middleware.ts';

export type { Middleware };

/** Finds out who is calling. `undefined` is nobody. It may throw a `Problem`, such as a 401 for a bad token. */
export interface Auth<TUser = unknown> {
  (request: RequestInput): TUser | undefined | PromiseLike<TUser | undefined>;
  /** The scheme that a 401 asks for in `WWW-Authenticate`. Default: `Bearer`. */
  readonly scheme?: string;
  /** For OpenAPI: the kind of token, such as `JWT`. */
  readonly format?: string;
}

export interface Settings<TGroups = AnyGroups, TAuth = Auth | false> extends ProblemStyle {
  /** The result of `defineGroups`. */
  groups?: TGroups;
  /**
   * `false` reports every error, `'field'` the first of each field, and `true` stops at the first.
   * @default false
   */
  failFast?: FailFast | undefined;
  /**
   * The shape around a success. `false` sends plain JSON; `true` turns the inherited shape back on.
   * @default { code: 0, message: 'OK' }
   */
  envelope?: boolean | EnvelopeOptions | undefined;
  /**
   * The shape of a failure: RFC 9457, the envelope, or what a function returns, which may be `respond.raw(…)`.
   * @default 'problem'
   */
  errorFormat?: 'problem' | 'envelope' | ((problem: ProblemDetails) => unknown) | undefined;
  /**
   * With `false`, only invalid requests get a problem, and what the handler throws is thrown on.
   * @default true
   */
  handleErrors?: boolean | undefined;
  /**
   * Translates a library's errors. What it returns `undefined` for is handled as usual.
   * @example (error) => (error instanceof ThrottlingException ? new Problem(503) : undefined)
   */
  mapError?: ((error: unknown) => Problem | undefined) | undefined;
  /**
   * The languages on offer, picked by `Accept-Language`. The first is the fallback.
   * @default [en]
   */
  locales?: readonly Locale[] | undefined;
  /**
   * Treats a string of only white space as not sent, in every part.
   * @default false
   */
  blankAsAbsent?: boolean | undefined;
  // The second member only gives an inline function its parameter's type.
  /** With this, every function needs a caller. `false` makes one public. */
  auth?: TAuth | ((request: RequestInput) => unknown);
  limits?: Partial<Limits> | undefined;
  /** Default: one line of JSON on the console. */
  logger?: Logger | undefined;
  /** Sees every problem that is sent, and what was thrown. It is not awaited. */
  onProblem?: ((problem: ProblemDetails, error: unknown) => unknown) | undefined;
  /**
   * Middy middlewares. They run outside validation, and see every finished response.
   * @example [httpCors({ origin: '*' })]
   */
  use?: readonly Middleware[] | undefined;
}

/** What `check` returns. */
export type CheckErrors = readonly (ReportedError & { in: Part })[] | undefined;

/** The members of a contract whose types depend on no other. */
export interface Description {
  /**
   * For the router and OpenAPI. It also fills `path` where the source has no path parameters.
   * @example 'PATCH /users/{id}'
   */
  route?: `${Method} /${string}` | undefined;
  /**
   * The status of a success.
   * @default 200
   */
  status?: number | undefined;
  /**
   * The kinds of body that the function takes. Any other gets a 415.
   * @default ['json']
   */
  consumes?: readonly ('json' | 'form' | 'text' | BodyReader)[] | undefined;
  /** The caller needs one of these in `user.roles`, or gets a 403. */
  roles?: readonly string[] | undefined;
  /** For OpenAPI: the problems from `defineProblems` that the handler may throw. */
  throws?: readonly ProblemFactory[] | undefined;
  /** For OpenAPI. */
  summary?: string | undefined;
  /** For OpenAPI. */
  tags?: readonly string[] | undefined;
}

/** A contract with its settings, as they are given, and without the types that lead to the handler's input. */
export interface GivenOptions extends Settings, Description, Partial<Record<Part | 'response', AnySchema>> {
  group?: string | readonly string[];
  check?: (input: RequestInput) => CheckErrors | PromiseLike<CheckErrors>;
  auth?: Auth | false;
  anonymous?: boolean;
}
