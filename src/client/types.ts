// From the type of some handlers to the type of each call.
import type { Endpoint } from '../contract/endpoint.ts';
import type { Handler } from '../middy/handler.ts';
import type { ProblemDetails } from '../problems/details.ts';
import type { Router } from '../router/index.ts';
import type { ClientEnvelope } from './answer.ts';
import type { BodyKind } from './body.ts';
import type { LastEvent } from './events.ts';

/** The handlers of a record, a list or a router. TypeScript merges the items of a plain array into one, so it has none. */
type MembersOf<T> = T extends readonly unknown[]
  ? number extends T['length']
    ? never
    : T[number]
  : T extends Handler
    ? T
    : T extends Router<infer THandlers>
      ? MembersOf<THandlers>
      : T[keyof T];

type EndpointsOf<THandler> =
  THandler extends Handler<infer TEndpoint> ? (unknown extends TEndpoint ? never : TEndpoint) : never;

type Methods<TRoute> = TRoute extends `ANY ${infer TPath}`
  ? `${'GET' | 'POST' | 'PUT' | 'PATCH' | 'DELETE'} ${TPath}`
  : TRoute;

/** Each endpoint by its route. */
type Routes<THandlers> = {
  [TEndpoint in EndpointsOf<MembersOf<THandlers>> as TEndpoint extends { route: infer TRoute extends string }
    ? Methods<TRoute>
    : never]: TEndpoint;
};

export type HasRoutes<THandlers> = [keyof Routes<THandlers>] extends [never]
  ? {
      'the handlers have no routes: give createClient the type of a record, an `as const` list or a router, since a plain array loses its routes': true;
    }
  : unknown;

/** Calls one route, which is written as its contract has it, with any prefix. Only a failed connection rejects. */
export type Client<THandlers> = <TRoute extends keyof Routes<THandlers>>(
  route: TRoute,
  ...input: Arguments<ClientInput<THandlers, TRoute>>
) => Promise<ClientResult<THandlers, TRoute>>;

type Arguments<TInput> = Record<never, never> extends TInput ? [input?: TInput] : [input: TInput];

/** What a call of this route takes. */
// Each look-up in `Routes` costs the compiler a pass over all routes, for every call. So there is only one.
export type ClientInput<THandlers, TRoute extends keyof Routes<THandlers>> = Routes<THandlers>[TRoute] extends {
  request: infer TRequest;
  requiresMatch: infer TRequiresMatch;
}
  ? InputOf<TRequest, ParametersIn<TRoute>, MatchInput<TRequiresMatch, TRoute>>
  : never;

/** What a call of this route gives. */
export type ClientResult<THandlers, TRoute extends keyof Routes<THandlers>> = ResultOf<Routes<THandlers>[TRoute]>;

type Plain<T> = { [K in keyof T]: T[K] } & {};

type InputOf<TRequest, TNames extends string, TMatch> = TRequest extends unknown
  ? Plain<PathInput<TRequest, TNames> & QueryInput<TRequest> & BodyInput<TRequest> & CallOptions<TRequest> & TMatch>
  : never;

type ParametersIn<TRoute> = TRoute extends `${string}{${infer TName}}${infer TRest}`
  ? (TName extends `${infer TBare}+` ? TBare : TName) | ParametersIn<TRest>
  : never;

/** The route says which parameters there are, and a schema may say what each is. */
type PathInput<TRequest, TNames extends string> = [TNames] extends [never]
  ? unknown
  : {
      path: {
        [K in TNames]: TRequest extends { path: { [_ in K]?: infer TValue } } ? OrText<TValue> : string | number;
      };
    };

type OrText<TValue> = unknown extends TValue ? string | number : NonNullable<TValue>;

type QueryInput<TRequest> = TRequest extends { query: infer TQuery }
  ? Record<never, never> extends TQuery
    ? { query?: TQuery }
    : { query: TQuery }
  : unknown;

type BodyInput<TRequest> = TRequest extends { body: infer TBody }
  ? undefined extends TBody
    ? { body?: TBody }
    : { body: TBody }
  : unknown;

/** Under `requireMatch`, a write says which version it replaces. */
type MatchInput<TRequiresMatch, TRoute> = TRoute extends `${'GET' | 'HEAD' | 'OPTIONS'} ${string}`
  ? unknown
  : [TRequiresMatch] extends [true]
    ? { headers: { 'If-Match': string } }
    : unknown;

type HeaderValue = string | number | boolean | bigint | Date;

interface CallOptions<TRequest> {
  /** None is required, since the client's own `headers` may send it. */
  headers?: (TRequest extends { headers: infer THeaders } ? Partial<THeaders> : unknown) & {
    'If-Match'?: string | undefined;
    'If-None-Match'?: string | undefined;
  } & Record<string, HeaderValue | readonly HeaderValue[] | undefined>;
  /** How to write the body. Without it, a function that takes no JSON costs a second request. */
  as?: BodyKind;
  /** For a contract whose `envelope` differs from the client's. */
  envelope?: ClientEnvelope;
  signal?: AbortSignal | undefined;
}

type ResultOf<T> = T extends Endpoint ? Answered<T, T['answer']> | Failed<T, FailureStatus<T>> : never;

// biome-ignore format: one line for each kind of answer reads better than a staircase
type Answered<T extends Endpoint, TAnswer> =
  TAnswer extends { status: infer TStatus extends number; data: infer TData; meta: infer TMeta }
    ? `${TStatus}` extends `${3 | 4 | 5}${string}`
      ? { ok: false; status: TStatus; headers: Headers; data: TData; problem: ProblemOf<T> }
      : { ok: true; status: TStatus; headers: HeadersOf<T>; data: TData; meta: TMeta; problem?: undefined } & EventsOf<TData>
    : never;

/** Each success has the headers that `responseHeaders` requires, and with `etag` an `ETag`. */
type HeadersOf<T> = T extends { sentHeaders: infer TName extends string }
  ? [TName] extends [never]
    ? Headers
    : { get(name: TName | Lowercase<TName>): string } & Headers
  : Headers;

type EventsOf<TData> = [TData] extends [AsyncIterable<unknown>] ? { lastEvent: Readonly<LastEvent> } : unknown;

type Failed<T extends Endpoint, TStatus> = Plain<
  { ok: false; status: TStatus; headers: Headers; problem: ProblemOf<T> } & { data?: T['errorBody'] }
>;

type Digit = 0 | 1 | 2 | 3 | 4 | 5 | 6 | 7 | 8 | 9;
type NumberIn<TText> = TText extends `${infer TNumber extends number}` ? TNumber : never;

/** The ranges that hold every registered status from 300. */
type StatusFrom300 = NumberIn<`${30 | 40 | 41 | 42 | 50}${Digit}`> | 431 | 451 | 510 | 511;

/** The library or a gateway may answer with these, whatever the contract says. */
type AlwaysPossible = 400 | 401 | 403 | 413 | 415 | 429 | 500 | 502 | 503 | 504;

/** A status in `responses` is left out, so that it narrows `data`, unless a problem may have it too. */
type FailureStatus<T extends Endpoint> = number extends T['answer']['status']
  ? number
  : Exclude<StatusFrom300, T['answer']['status']> | AlwaysPossible | T['thrown']['status'];

type BuiltInCode = NumberIn<`${StatusFrom300}00`> | 40001 | 40002 | 50001;

type ProblemOf<T extends Endpoint> = ProblemDetails & (T['thrown'] | { code: BuiltInCode | T['codes'] });
