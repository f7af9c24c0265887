// `lambda-gate/middy`: the pipeline as middlewares, for a Middy chain of one's own.
import type { MiddlewareObj } from '@middy/core';
import type { APIGatewayProxyEvent } from 'aws-lambda';
import { mistake } from '../basics/mistake.ts';
import type { AnySchema } from '../validation/valibot.ts';
import { requestHook, withUse } from './chain.ts';
import type {
  AnyTerms,
  BodyOf,
  Contract,
  GroupName,
  Input,
  MaybeAuth,
  MaybeGroups,
  MaybeSchema,
  NeedsGroup,
  Terms,
  Valid,
} from './contract.ts';
import { checked } from './mistakes.ts';
import { DEFAULTS, type Merged, type Middleware, merge, type Settings } from './options.ts';
import { answering } from './problem-details.ts';
import { wrapping } from './wrap-response.ts';

type Gated<T extends AnyTerms> = MiddlewareObj<
  Omit<APIGatewayProxyEvent, 'body'> & { body: BodyOf<T, string | null>; valid: Valid<T>; rawBody: Buffer }
>;

// biome-ignore format: a line for each type argument would bury the signature
type GateFunction = <
  TBody extends MaybeSchema = undefined,
  TQuery extends MaybeSchema = undefined,
  TPath extends MaybeSchema = undefined,
  THeaders extends MaybeSchema = undefined,
  TCookies extends MaybeSchema = undefined,
  TResponse extends MaybeSchema = undefined,
  TGroups extends MaybeGroups = undefined,
  const TGroup extends GroupName<TGroups> = never,
  TAuth extends MaybeAuth = undefined,
  TAnonymous extends boolean = false,
  TUse extends Settings['use'] = undefined,
  TTerms extends AnyTerms = Terms<TBody, TQuery, TPath, THeaders, TCookies, TGroups, TGroup, TAuth, TAnonymous>,
>(
  contract: Contract<TBody, TQuery, TPath, THeaders, TCookies, TResponse, TGroups, TGroup, TAuth, TAnonymous, Input<TTerms>>
    & { use?: TUse }
    & NoInfer<NeedsGroup<TBody | TQuery | TPath | THeaders | TCookies, TGroups>>,
) => NoInfer<[TUse] extends [undefined] ? Gated<TTerms> : Gated<TTerms>[]>;

function optionsOf(given: object): Merged {
  return merge(DEFAULTS, checked('the contract', given));
}

/**
 * `validateRequest`, `wrapResponse` and `problemDetails` in one. It goes last in a chain.
 *
 * @example
 * middy(existing).use(httpCors()).use(gate({ groups: g, group: 'create', body: User }))
 */
export const gate = ((contract: Settings) => {
  const options = optionsOf(contract);
  return withUse(options, contract, {
    before: requestHook(options),
    after: wrapping(options, 'responses'),
    onError: answering(options),
  });
}) as GateFunction;

/** Validates the request, and throws a `Problem` if it fails. The handler finds the parts in `event.valid`. */
export const validateRequest = ((contract: Settings) => {
  const options = optionsOf(contract);
  return withUse(options, contract, { before: requestHook(options) });
}) as GateFunction;

function alone(name: string, given: Settings): Merged {
  if (given.use?.length) throw mistake(`${name} does not take \`use\`. Add those middlewares to the chain before it.`);
  return optionsOf(given);
}

/** Applies `response` to the handler's result, and puts it in the envelope. */
export function wrapResponse(options: Settings & { status?: number; response?: AnySchema } = {}): MiddlewareObj {
  return { after: wrapping(alone('wrapResponse', options), 'responses') } as Middleware;
}

/** Answers whatever is thrown with a problem. For an event that is not HTTP, it throws the error on. */
export function problemDetails(options: Settings = {}): MiddlewareObj {
  return { onError: answering(alone('problemDetails', options)) } as Middleware;
}
