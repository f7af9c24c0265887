import type { APIGatewayProxyEvent } from 'aws-lambda';
import { mistake } from '../basics/mistake.ts';
import type { RequestInput } from '../contract/input.ts';
import { DEFAULTS, type Options, withContract, withSettings } from '../contract/options.ts';
import { type HandlerKind, makePlan, type Plan } from '../contract/plan.ts';
import type { Settings } from '../contract/settings.ts';
import type {
  AnyTerms,
  Contract,
  GroupName,
  Input,
  MaybeAuth,
  MaybeGroups,
  MaybeSchema,
  NeedsGroup,
  Or,
  Result,
  Terms,
  Valid,
} from '../contract/types.ts';
import { type Handler, makeHandler } from '../middy/handler.ts';
import { callExisting, EXISTING, type Existing } from './existing.ts';

// Each part has a type parameter of its own, so that `check` and the handler can be typed from the same contract.
// biome-ignore format: a line for each type argument would bury the three signatures
export interface Api<TGroups extends MaybeGroups = undefined, TAuth extends MaybeAuth = undefined> {
  /**
   * Makes a Lambda handler. The function gets valid, typed input, and returns plain data or throws a problem.
   *
   * @example
   * export const createUser = api({ body: User, group: 'create', status: 201 }, ({ body }) => users.add(body));
   */
  <
    TBody extends MaybeSchema = undefined,
    TQuery extends MaybeSchema = undefined,
    TPath extends MaybeSchema = undefined,
    THeaders extends MaybeSchema = undefined,
    TCookies extends MaybeSchema = undefined,
    TResponse extends MaybeSchema = undefined,
    TOwnGroups extends MaybeGroups = undefined,
    const TGroup extends GroupName<Or<TOwnGroups, TGroups>> = never,
    TOwnAuth extends MaybeAuth = undefined,
    TAnonymous extends boolean = false,
    // Without `const`, a literal in the result would widen before `response` is known.
    const TResult extends Result<TResponse> = Result<TResponse>,
    TTerms extends AnyTerms = Terms<
      TBody, TQuery, TPath, THeaders, TCookies, Or<TOwnGroups, TGroups>, TGroup, Or<TOwnAuth, TAuth>, TAnonymous
    >,
  >(
    contract: Contract<
      TBody, TQuery, TPath, THeaders, TCookies, TResponse, TOwnGroups, TGroup, TOwnAuth, TAnonymous, Input<TTerms>
    > & NoInfer<NeedsGroup<TBody | TQuery | TPath | THeaders | TCookies, Or<TOwnGroups, TGroups>>>,
    handler: (input: NoInfer<Input<TTerms>>) => TResult | PromiseLike<TResult> | NoInfer<Result<TResponse>>,
  ): Handler;

  /**
   * Puts the contract around a plain Lambda handler, async or with a callback. It gets the event as it came, with the
   * validated parts in `event.valid`.
   *
   * @example
   * export const handler = api.wrap({ body: Order }, existing);
   */
  wrap<
    TBody extends MaybeSchema = undefined,
    TQuery extends MaybeSchema = undefined,
    TPath extends MaybeSchema = undefined,
    THeaders extends MaybeSchema = undefined,
    TCookies extends MaybeSchema = undefined,
    TResponse extends MaybeSchema = undefined,
    TOwnGroups extends MaybeGroups = undefined,
    const TGroup extends GroupName<Or<TOwnGroups, TGroups>> = never,
    TOwnAuth extends MaybeAuth = undefined,
    TAnonymous extends boolean = false,
    TEvent = APIGatewayProxyEvent,
    TTerms extends AnyTerms = Terms<
      TBody, TQuery, TPath, THeaders, TCookies, Or<TOwnGroups, TGroups>, TGroup, Or<TOwnAuth, TAuth>, TAnonymous
    >,
  >(
    contract: Contract<
      TBody, TQuery, TPath, THeaders, TCookies, TResponse, TOwnGroups, TGroup, TOwnAuth, TAnonymous, Input<TTerms>
    > & NoInfer<NeedsGroup<TBody | TQuery | TPath | THeaders | TCookies, Or<TOwnGroups, TGroups>>>,
    existing: Existing<TEvent & { valid: NoInfer<Valid<TTerms>> }>,
  ): Handler;

  /** An api with these settings over this one's: `use` appends, and `limits`, `codes` and `envelope` merge by key. */
  extend<TOwnGroups extends MaybeGroups = undefined, TOwnAuth extends MaybeAuth = undefined>(
    settings: Settings<TOwnGroups, TOwnAuth>,
  ): Api<Or<TOwnGroups, TGroups>, Or<TOwnAuth, TAuth>>;
}

/**
 * Makes the `api` that turns contracts into handlers, with the settings that its functions share.
 *
 * @example
 * const api = createApi({ groups: g, use: [httpCors({ origin: '*' })] });
 */
export function createApi<TGroups extends MaybeGroups = undefined, TAuth extends MaybeAuth = undefined>(
  settings: Settings<TGroups, TAuth> = {},
): Api<TGroups, TAuth> {
  // The handlers' inputs meet their mapped types here; the type tests hold the two together.
  return apiWith(withSettings(DEFAULTS, settings)) as unknown as Api<TGroups, TAuth>;
}

function apiWith(settings: Options): object {
  function planFor(contract: object, handler: unknown, kind?: HandlerKind): Plan {
    if (typeof handler !== 'function') throw mistake('the handler is missing. Write api(contract, handler).');
    return makePlan(withContract(settings, contract), kind);
  }

  function api(contract: object, handler: (input: RequestInput) => unknown): Handler {
    return makeHandler(planFor(contract, handler), ({ input }) => handler(input));
  }

  function wrap(contract: object, existing: Existing<object>): Handler {
    return makeHandler(planFor(contract, existing, EXISTING), ({ valid }, call) => {
      // A copy, so that the same event can be sent again.
      const event = { ...call.event, valid };
      call.event = event;
      return callExisting(existing, event, call.context);
    });
  }

  return Object.assign(api, { wrap, extend: (more: object) => apiWith(withSettings(settings, more)) });
}
