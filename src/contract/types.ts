// The types that lead from a contract to what its handler sees.
import type { InferInput, InferOutput } from 'valibot';
import type { IsGrouped, OutputFor } from '../groups/shape.ts';
import type { AnyGroups, GroupNames } from '../groups/types.ts';
import type { Reply } from '../http/reply.ts';
import type { AnySchema } from '../validation/valibot.ts';
import type { Invocation, UncheckedParts } from './input.ts';
import type { Auth, CheckErrors, Description, Settings } from './settings.ts';

export type MaybeSchema = AnySchema | undefined;
export type MaybeGroups = AnyGroups | undefined;
export type MaybeAuth = Auth | false | undefined;

type DefinitionsOf<TGroups> = TGroups extends AnyGroups ? NonNullable<TGroups['~definitions']> : never;
export type GroupName<TGroups> = [TGroups] extends [undefined] ? never : GroupNames<DefinitionsOf<TGroups>>;

/** A contract's own setting, else the inherited one. */
export type Or<TOwn, TInherited> = [TOwn] extends [undefined] ? TInherited : TOwn;

/** A part after validation, or `TElse` if it has no schema. */
export type Checked<TSchema, TGroups, TGroup, TIsBody, TElse> = TSchema extends AnySchema
  ? [TGroup] extends [never]
    ? InferOutput<TSchema>
    : OutputFor<TSchema, DefinitionsOf<TGroups>, TGroup, TIsBody>
  : TElse;

/** All that a contract's types depend on. */
export interface Terms<TBody, TQuery, TPath, THeaders, TCookies, TGroups, TGroup, TAuth, TAnonymous> {
  schemas: { body: TBody; query: TQuery; path: TPath; headers: THeaders; cookies: TCookies };
  groups: TGroups;
  group: TGroup;
  auth: TAuth;
  anonymous: TAnonymous;
}
export type AnyTerms = Terms<unknown, unknown, unknown, unknown, unknown, unknown, unknown, unknown, unknown>;
type PartName = keyof AnyTerms['schemas'];

type PartOf<T extends AnyTerms, K extends PartName> = Checked<
  T['schemas'][K],
  T['groups'],
  T['group'],
  K extends 'body' ? true : false,
  K extends keyof UncheckedParts ? UncheckedParts[K] : undefined
>;

type UserOf<TAuth> = TAuth extends (request: never) => infer TUser
  ? Exclude<Awaited<TUser>, undefined | null | false | '' | 0>
  : undefined;

type Caller<T extends AnyTerms> = [T['auth']] extends [false | undefined]
  ? unknown
  : { user: UserOf<T['auth']> | (true extends T['anonymous'] ? undefined : never) };

type Plain<T> = { [K in keyof T]: T[K] } & {};

/** What the handler of `api` is called with. */
export type Input<T extends AnyTerms> = Plain<{ [K in PartName]: PartOf<T, K> } & Invocation & Caller<T>>;

/** What an existing handler finds in `event.valid`: the parts that have a schema, and the caller. */
export type Valid<T extends AnyTerms> = Plain<
  { [K in PartName as T['schemas'][K] extends AnySchema ? K : never]: PartOf<T, K> } & Caller<T>
>;

export type BodyOf<T extends AnyTerms, TElse> = T['schemas']['body'] extends AnySchema ? PartOf<T, 'body'> : TElse;

type Frozen<T> = T extends Date | Blob | string | number
  ? T
  : T extends object
    ? { readonly [K in keyof T]: Frozen<T[K]> }
    : T;
type Data<TResponse> = TResponse extends AnySchema ? Frozen<InferInput<TResponse>> : unknown;
/** A web `Response`, by its shape, so that a project needs no declaration of that global. */
export interface WebResponse {
  readonly ok: boolean;
  readonly bodyUsed: boolean;
}
/** A reply with no data, such as a redirect, fits any schema. */
export type Result<TResponse> = Data<TResponse> | Reply<Data<TResponse> | null | undefined> | WebResponse;

/** Makes `group` required when a schema is grouped. */
export type NeedsGroup<TSchemas, TGroups> = true extends (TSchemas extends AnySchema ? IsGrouped<TSchemas> : never)
  ? { group: GroupName<TGroups> }
  : unknown;

type Ungrouped<TResponse> =
  IsGrouped<TResponse> extends true ? 'no group reaches `response`: write g.resolve(model, group)' : unknown;

/** One function's contract. It may also override any setting. */
export interface Contract<
  TBody,
  TQuery,
  TPath,
  THeaders,
  TCookies,
  TResponse,
  TOwnGroups,
  TGroup,
  TOwnAuth,
  TAnonymous,
  TInput,
> extends Description,
    Settings<TOwnGroups, TOwnAuth> {
  /** With no schema, the body is not read at all. */
  body?: TBody;
  /** Declared in the types that the handler wants. The schema converts the text. */
  query?: TQuery;
  /** The path's parameters. */
  path?: TPath;
  /** Names match in any case. */
  headers?: THeaders;
  cookies?: TCookies;
  /** Strips what it does not list from the result, and fills its defaults. A result that breaks it is a 500. */
  response?: TResponse & NoInfer<Ungrouped<TResponse>>;
  /** The group, or groups, whose rules apply to every part of the request. */
  group?: TGroup;
  /** Lets a request without a caller in, with `user` as `undefined`. A bad token is still a 401. */
  anonymous?: TAnonymous;
  /**
   * A check across parts. It runs only when every part has passed.
   * @example ({ path, body }) => (path.id === body.id ? [] : [{ in: 'body', field: 'id', message: 'must match the path' }])
   */
  check?: (input: NoInfer<TInput>) => CheckErrors | PromiseLike<CheckErrors>;
}
