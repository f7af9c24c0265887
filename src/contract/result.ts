// What the handler of `api` may return.
import type { Reply } from '../http/reply.ts';
import type { InputOf, WholeSchema } from '../schema/standard.ts';
import type { Responses } from './settings.ts';
import type { MaybeSchema, Presence } from './types.ts';

type Frozen<T> = T extends Date | Blob | string | number
  ? T
  : T extends object
    ? { readonly [K in keyof T]: Frozen<T[K]> }
    : T;
type Data<TResponse extends MaybeSchema> = {
  present: Frozen<InputOf<NonNullable<TResponse>>> | InputOf<NonNullable<TResponse>>;
  absent: unknown;
}[Presence<TResponse>];
/** A web `Response`, by its shape, so that a project needs no declaration of that global. */
export interface WebResponse {
  readonly ok: boolean;
  readonly bodyUsed: boolean;
}
/** A reply with no data, such as a redirect, fits any schema. */
export type Result<TResponse extends MaybeSchema> =
  Data<TResponse> | Reply<Data<TResponse> | null | undefined | Reply<null>> | WebResponse;

/** The path of each field that is missing or of another type, down to four levels. */
type WrongFields<TGiven, TWanted, TLevels extends unknown[] = []> = TGiven extends TWanted
  ? never
  : TLevels['length'] extends 4
    ? ''
    : [TGiven, TWanted] extends [readonly (infer TItem)[], readonly (infer TWantedItem)[]]
      ? `[]${WrongFields<TItem, TWantedItem, [...TLevels, 0]>}`
      : [TGiven, TWanted] extends [Record<string, unknown>, Record<string, unknown>]
        ? {
            [K in keyof TWanted & string]: `.${K}${WrongFields<
              K extends keyof TGiven ? TGiven[K] : undefined,
              TWanted[K],
              [...TLevels, 0]
            >}`;
          }[keyof TWanted & string]
        : '';

type Verdict<TAwaited, TResponse extends MaybeSchema> = TResponse extends undefined
  ? 'fits'
  : unknown extends Data<TResponse>
    ? 'fits'
    : TAwaited extends Result<TResponse>
      ? 'fits'
      : 'wrong';

type DataIn<TResult> = TResult extends Reply<infer TData> ? TData : TResult;

/**
 * TypeScript's own error for a wrong field in a promise prints the whole result five times. As the type of `this`,
 * which is checked before any argument, this gives an error of one line instead.
 */
export type AwaitedFits<TAwaited, TResult, TResponse extends MaybeSchema> =
  | Complaint<Exclude<TAwaited, Result<TResponse>>, TResponse>
  | Unknowable<Exclude<TAwaited, Result<TResponse>>>
  | Accepted<TResult, TResponse>;

/** `TWrong` is the branches of a result that do not fit. If no field can be named, TypeScript's own error shows. */
type Complaint<TWrong, TResponse extends MaybeSchema> = {
  fits: unknown;
  wrong: OrNothing<`result${WrongFields<DataIn<TWrong>, Frozen<InputOf<NonNullable<TResponse>>>>} does not fit \`response\``>;
}[Verdict<TWrong, TResponse>];

/**
 * TypeScript leaves `Verdict` open for a generic result, such as `T[]`. But it infers a `TResult` narrower than the
 * constraint only from a result that fits, so such a `TResult` needs no verdict.
 */
type Accepted<TResult, TResponse extends MaybeSchema> = Result<TResponse> extends TResult ? never : unknown;

/** Without a promise, or with one of no known type, there is nothing to say. */
type Unknowable<TAwaited> = [TAwaited] extends [never] ? unknown : unknown extends TAwaited ? unknown : never;

/** Infers what a handler's promise gives, and asks nothing of the handler: inference looks into a branch that is never taken. */
export type Awaits<TAwaited, TUnused> = [TUnused] extends [never] ? unknown : (input: never) => PromiseLike<TAwaited>;

/** Every schema that a result may have to fit. `RepliesFit` then holds each result to the one for its status. */
export type AnyResponse<TResponse, TResponses extends Responses> =
  TResponse | Extract<TResponses[keyof TResponses], WholeSchema>;

/** A reply's own status, else the contract's. */
export type StatusOf<TResult, TDefault> =
  TResult extends Reply<infer TData, infer TStatus>
    ? number extends TStatus
      ? [TData] extends [never]
        ? TDefault
        : StatusOf<TData, TDefault>
      : TStatus
    : TDefault;

/** As `schemaFor` finds it. */
export type SchemaAt<TStatus extends number, TResponse, TResponses extends Responses> = TStatus extends keyof TResponses
  ? TResponses[TStatus]
  : `${TStatus}` extends `2${string}`
    ? TResponse
    : undefined;

/**
 * The type of `this`, as `AwaitedFits` is: an error of one line for each result that does not fit its status. Until the
 * handler has been looked at, `TResult` is every result.
 */
export type RepliesFit<TResult, TStatus, TResponse extends MaybeSchema, TResponses extends Responses> = [
  keyof TResponses,
] extends [never]
  ? unknown
  : Result<TResponse> extends TResult
    ? unknown
    : OrNothing<Misfit<TResult, number extends TStatus ? 200 : TStatus, TResponse, TResponses>>;

type OrNothing<TError> = [TError] extends [never] ? unknown : TError;

type Misfit<TResult, TDefault, TResponse, TResponses extends Responses> = TResult extends WebResponse
  ? never
  : MisfitAt<DataIn<TResult>, StatusOf<TResult, TDefault>, TResponse, TResponses>;

type MisfitAt<TData, TStatus, TResponse, TResponses extends Responses> = TStatus extends 204 | 205 | 304
  ? never
  : TStatus extends number
    ? SchemaAt<TStatus, TResponse, TResponses> extends infer TSchema extends WholeSchema
      ? [TData] extends [Data<TSchema>]
        ? never
        : `result${WrongFields<TData, Frozen<InputOf<TSchema>>>} does not fit the schema for status ${TStatus}`
      : never
    : never;
