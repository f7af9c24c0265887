// The types that lead from a contract to what its handler sees.
import type { IsGrouped, NeedsFor, OutputFor } from '../groups/shape.ts';
import type { AnyGroups, GroupNames } from '../groups/types.ts';
import type { OutputOf, WholeSchema } from '../schema/standard.ts';
import type { DepsIssue } from '../validation/rule-request.ts';
import type { Invocation, RequestInput, UncheckedParts } from './input.ts';
import type { Auth, CheckErrors, Description, GroupPicker, Settings } from './settings.ts';

export type MaybeSchema = WholeSchema | undefined;
export type MaybeGroups = AnyGroups | undefined;
export type MaybeAuth = Auth | false | undefined;
export type AnyRoute = NonNullable<Description['route']>;

export type DefinitionsOf<TGroups> = TGroups extends AnyGroups ? NonNullable<TGroups['~definitions']> : never;
export type GroupName<TGroups> = [TGroups] extends [undefined] ? never : GroupNames<DefinitionsOf<TGroups>>;

export type SingleGroupName<TGroups> = Extract<GroupName<TGroups>, string>;

/** A contract's own setting, else the inherited one. */
export type Or<TOwn, TInherited> = [TOwn] extends [undefined] ? TInherited : TOwn;

// A team's own route helper is generic in its schemas. TypeScript leaves a conditional type open for such a schema,
// but looks a key up by the schema's constraint. So `Checked` and `NeedsGroup` are look-ups.
export type Presence<TSchema> = TSchema extends undefined ? 'absent' : 'present';

/** A part after validation, or `TElse` if it has no schema. */
export type Checked<TSchema extends MaybeSchema, TGroups, TGroup, TIsBody, TElse> = {
  present: [TGroup] extends [never]
    ? OutputOf<NonNullable<TSchema>>
    : OutputFor<NonNullable<TSchema>, DefinitionsOf<TGroups>, TGroup, TIsBody>;
  absent: TElse;
}[Presence<TSchema>];

/** All that a contract's types depend on. */
export interface Terms<TBody, TQuery, TPath, THeaders, TCookies, TGroups, TGroup, TAuth, TAnonymous, TPicked, TDeps> {
  schemas: { body: TBody; query: TQuery; path: TPath; headers: THeaders; cookies: TCookies };
  groups: TGroups;
  /** The fixed group, unless there are `picked` ones. */
  group: TGroup;
  /** The names in `oneOf`, or `never`. */
  picked: TPicked;
  auth: TAuth;
  anonymous: TAnonymous;
  /** `unknown` if there are none. */
  deps: TDeps;
}
// biome-ignore format: a line for each type argument would say nothing
export type AnyTerms = Terms<
  MaybeSchema, MaybeSchema, MaybeSchema, MaybeSchema, MaybeSchema, unknown, unknown, unknown, unknown, unknown, unknown
>;
type PartName = keyof AnyTerms['schemas'];

type PartOf<T extends AnyTerms, K extends PartName, TGroup> = Checked<
  T['schemas'][K],
  T['groups'],
  TGroup,
  K extends 'body' ? true : false,
  K extends keyof UncheckedParts ? UncheckedParts[K] : undefined
>;

type UserOf<TAuth> = TAuth extends (request: never) => infer TUser
  ? Exclude<Awaited<TUser>, undefined | null | false | '' | 0>
  : undefined;

type Caller<TAuth, TAnonymous> = [TAuth] extends [false | undefined]
  ? unknown
  : { user: UserOf<TAuth> | (true extends TAnonymous ? undefined : never) };

type Provided<TDeps> = unknown extends TDeps ? (0 extends 1 & TDeps ? { deps: TDeps } : unknown) : { deps: TDeps };

type Plain<T> = { [K in keyof T]: T[K] } & {};

/** The inherited `deps` with a later one's members over them. `TClears` is `false` only for `deps: false`. */
export type AllDeps<TInherited, TOwn, TClears> = [TClears] extends [false]
  ? unknown
  : unknown extends TInherited
    ? TOwn
    : unknown extends TOwn
      ? TInherited
      : WithMoreDeps<TInherited, TOwn>;

/** A later `deps` that returns nothing leaves the inherited ones as they are. */
type WithMoreDeps<TInherited, TOwn> = TOwn extends object ? Plain<Omit<TInherited, keyof TOwn> & TOwn> : TInherited;

/** What `deps` is called with. `pick`, and an `around` that many contracts share, also get `body`. */
export type StepInput<TAuth, TAnonymous, TDeps> = NoInfer<
  Plain<RequestInput & Caller<TAuth, TAnonymous> & Provided<TDeps>>
>;

type Known<T extends AnyTerms> = Caller<T['auth'], T['anonymous']> & Provided<T['deps']>;
type AllParts<T extends AnyTerms, TGroup> = { [K in PartName]: PartOf<T, K, TGroup> };
type ValidParts<T extends AnyTerms, TGroup> = {
  [K in PartName as T['schemas'][K] extends WholeSchema ? K : never]: PartOf<T, K, TGroup>;
};

/** What the handler of `api` is called with. With `pick` it is a union, which `group` narrows. */
export type Input<T extends AnyTerms, TPicked = T['picked']> = [T['picked']] extends [never]
  ? Plain<AllParts<T, T['group']> & Invocation & Known<T>>
  : TPicked extends unknown
    ? Plain<{ group: TPicked } & AllParts<T, TPicked> & Invocation & Known<T>>
    : never;

/** What an existing handler finds in `event.valid`: the parts that have a schema, and any `user`, `deps` and `group`. */
export type Valid<T extends AnyTerms, TPicked = T['picked']> = [T['picked']] extends [never]
  ? Plain<ValidParts<T, T['group']> & Known<T>>
  : TPicked extends unknown
    ? Plain<{ group: TPicked } & ValidParts<T, TPicked> & Known<T>>
    : never;

/**
 * What `enforce` is, or what `skip` returns. No value has the second type. It is there only where TypeScript takes the
 * whole constraint, as in `ReturnType<typeof createApi>`, which must not make `event.valid` optional.
 */
export type Switch = boolean | { '~uninferred': never };

type Inferred<TSwitch> = 0 extends 1 & TSwitch ? boolean : Switch extends TSwitch ? never : TSwitch;

/** The ways in which an unchecked event may reach an existing handler: `'skip'`, `'watch'`, both or `never`. */
export type Bypass<TInherited, TEnforce, TSkips> =
  | ([Inferred<TEnforce>] extends [never]
      ? TInherited
      : Exclude<TInherited, 'watch'> | (false extends TEnforce ? 'watch' : never))
  | ([Inferred<TSkips>] extends [never] ? never : 'skip');

/** Every group that may judge a request. */
export type GroupOf<T extends AnyTerms> = [T['picked']] extends [never] ? T['group'] : T['picked'];

export type BodyOf<T extends AnyTerms, TElse> = T['schemas']['body'] extends WholeSchema
  ? PartOf<T, 'body', GroupOf<T>>
  : TElse;

type Grouping<TSchema> = TSchema extends unknown ? (IsGrouped<TSchema> extends true ? 'grouped' : 'plain') : never;

/** Makes `group` required when a schema is grouped. `TGroup` is what the contract names, or `never`. */
export type NeedsGroup<TSchemas extends { [K in PartName]?: unknown }, TGroup> = PartNeedsGroup<
  TSchemas['body'],
  TGroup
> &
  PartNeedsGroup<TSchemas['query'], TGroup> &
  PartNeedsGroup<TSchemas['path'], TGroup> &
  PartNeedsGroup<TSchemas['headers'], TGroup> &
  PartNeedsGroup<TSchemas['cookies'], TGroup>;

export type PartNeedsGroup<TSchema, TGroup> = {
  plain: unknown;
  grouped: [TGroup] extends [never]
    ? { 'add `group`, since a schema has a g.field or a g.rule': true }
    : { group: unknown };
}[Grouping<TSchema>];

/** What the rules ask of `deps`, and do not get. */
type Unmet<TIssue, TDeps> =
  TIssue extends DepsIssue<infer TWanted> ? ([TDeps] extends [TWanted] ? never : TWanted) : never;

type Supply<TSchema, TGroups, TGroup, TDeps> = TSchema extends unknown
  ? [Unmet<NeedsFor<TSchema, DefinitionsOf<TGroups>, TGroup>, TDeps>] extends [never]
    ? 'met'
    : 'unmet'
  : never;

/**
 * No `deps` fits this. It is a constructor's type, because an inline function fits any such type until its own has been
 * inferred, and a second call signature would cost its parameter the type.
 */
type ARuleAsksFor<TWanted> = new () => { 'a rule asks for `deps` that this api lacks': TWanted };

/** Refuses a contract with a rule whose annotation asks for `deps` that it lacks. */
export type PartNeedsDeps<TSchema, TGroups, TGroup, TDeps> = {
  met: unknown;
  unmet: { deps: ARuleAsksFor<Unmet<NeedsFor<TSchema, DefinitionsOf<TGroups>, TGroup>, TDeps>> };
}[Supply<TSchema, TGroups, TGroup, TDeps>];

export type NeedsDeps<T extends AnyTerms, TResponse> = PartNeedsDeps<
  T['schemas']['body'],
  T['groups'],
  GroupOf<T>,
  T['deps']
> &
  PartNeedsDeps<T['schemas']['query'], T['groups'], GroupOf<T>, T['deps']> &
  PartNeedsDeps<T['schemas']['path'], T['groups'], GroupOf<T>, T['deps']> &
  PartNeedsDeps<T['schemas']['headers'], T['groups'], GroupOf<T>, T['deps']> &
  PartNeedsDeps<T['schemas']['cookies'], T['groups'], GroupOf<T>, T['deps']> &
  PartNeedsDeps<TResponse, undefined, never, T['deps']>;

// The picker stands outside the conditional type, which TypeScript would resolve before it has inferred an inline
// `auth` or `deps` of the same contract. `pick` would then see neither.
export interface GroupTerm<TGroup, TPicked, TInput> {
  /**
   * The group, or groups, whose rules apply to every part of the request, or a way to pick one for each request.
   * @example { oneOf: ['patch', 'adminPatch'], pick: ({ user }) => (user.isAdmin ? 'adminPatch' : 'patch') }
   */
  group?:
    | GroupPicker<TPicked, [TPicked] extends [never] ? never : TInput & { body: unknown }>
    | ([TPicked] extends [never] ? TGroup : never);
}

type Ungrouped<TResponse> = {
  plain: unknown;
  grouped: 'no group reaches `response`: write g.resolve(model, group)';
}[Grouping<TResponse>];

/** One function's contract. It may also override any setting. */
// biome-ignore format: a line for each type argument would bury the members
export interface Contract<
  TBody, TQuery, TPath, THeaders, TCookies, TResponse, TOwnGroups, TOwnAuth, TAnonymous, TInput,
  TRoute extends AnyRoute = AnyRoute,
> extends Description, Settings<TOwnGroups, TOwnAuth> {
  // Not in `Offered`: against an intersection of two route types, a template such as `GET /v${n}` is only a `string`.
  route?: TRoute | undefined;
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
  /** Lets a request without a caller in, with `user` as `undefined`. A bad token is still a 401. */
  anonymous?: TAnonymous;
  /**
   * A check across parts. It runs only when every part has passed.
   * @example ({ path, body }) => (path.id === body.id ? [] : [{ in: 'body', field: 'id', message: 'must match the path' }])
   */
  check?: (input: NoInfer<TInput>) => CheckErrors | PromiseLike<CheckErrors>;
}
