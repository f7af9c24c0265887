// What the handler of `api` may return.
import type { InferInput } from 'valibot';
import type { Reply } from '../http/reply.ts';
import type { MaybeSchema, Presence } from './types.ts';

type Frozen<T> = T extends Date | Blob | string | number
  ? T
  : T extends object
    ? { readonly [K in keyof T]: Frozen<T[K]> }
    : T;
type Data<TResponse extends MaybeSchema> = {
  present: Frozen<InferInput<NonNullable<TResponse>>> | InferInput<NonNullable<TResponse>>;
  absent: unknown;
}[Presence<TResponse>];
/** A web `Response`, by its shape, so that a project needs no declaration of that global. */
export interface WebResponse {
  readonly ok: boolean;
  readonly bodyUsed: boolean;
}
/** A reply with no data, such as a redirect, fits any schema. */
export type Result<TResponse extends MaybeSchema> =
  Data<TResponse> | Reply<Data<TResponse> | null | undefined> | WebResponse;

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
export type AwaitedFits<TAwaited, TResponse extends MaybeSchema> =
  | {
      fits: unknown;
      wrong: `result${WrongFields<DataIn<TAwaited>, Frozen<InferInput<NonNullable<TResponse>>>>} does not fit \`response\``;
    }[Verdict<TAwaited, TResponse>]
  | Unknowable<TAwaited>;

/** Without a promise, or with one of no known type, there is nothing to say. */
type Unknowable<TAwaited> = [TAwaited] extends [never] ? unknown : unknown extends TAwaited ? unknown : never;

/** Infers what a handler's promise gives, and asks nothing of the handler: inference looks into a branch that is never taken. */
export type Awaits<TAwaited, TUnused> = [TUnused] extends [never] ? unknown : (input: never) => PromiseLike<TAwaited>;
