// `lambda-gate/middy`: a contract as middlewares, for a Middy chain of one's own.

import type { Api } from '../api/types.ts';
import { mistake } from '../basics/mistake.ts';
import { settingsOf } from '../contract/declaration.ts';
import { makeHttpPlan } from '../contract/http-plan.ts';
import { DEFAULTS, type Options, withContract } from '../contract/options.ts';
import type { MaybeAuth, MaybeGroups } from '../contract/types.ts';
import { type Duties, middlewareFor } from './middleware.ts';
import type { Middlewares } from './types.ts';

type Name = keyof Middlewares;

/** The options that only some of the three can honour. `gate` honours all, and `use` is for it alone. */
// biome-ignore format: a table
const OWNERS: [owner: Name, options: string[]][] = [
  ['validateRequest', [
    'route', 'path', 'query', 'headers', 'cookies', 'body', 'consumes', 'group', 'check', 'anonymous', 'auth', 'roles', 'deps',
    'skip', 'current', 'requireMatch', 'coerce', 'limits', 'failFast', 'blankAsAbsent', 'blankAsNull', 'strictContentType',
  ]],
  ['wrapResponse', ['response', 'responses', 'status', 'view', 'responseHeaders']],
  ['problemDetails', ['errorFormat', 'typeBase', 'validationStatus', 'codes', 'mapError']],
  ['gate', ['use']],
];

/** Makes one of the four. An option that it has no step for is a mistake, since it would guard nothing. */
function factory<TName extends Name>(name: TName, duties: Duties, inherited: Options): Middlewares[TName] {
  function make(contract: object = {}): object {
    const options = withContract(inherited, contract);
    if (options.around.length > 0) {
      throw mistake('`around` does not work in a Middy chain, where no hook can wrap the handler. Use api.wrap.');
    }
    if (name !== 'gate') checkOwners(name, contract, options);
    return middlewareFor(makeHttpPlan(options, duties.admits ? 'gate' : 'answer'), duties);
  }
  // The events meet their mapped types here; the type tests hold the two together.
  return make as Middlewares[TName];
}

function checkOwners(name: Name, contract: object, { use }: Options): void {
  for (const [option, value] of Object.entries(contract)) {
    // The api's `use` runs in the outermost of the three, which knows only the api's guards.
    const isPassedByUse = use.length > 0 && ['auth', 'roles', 'anonymous'].includes(option);
    const owner = isPassedByUse ? 'gate' : OWNERS.find(([, options]) => options.includes(option))?.[0];
    if (!owner || owner === name || !(value || isPassedByUse)) continue;
    throw mistake(`${name} cannot honour \`${option}\`. Give that to ${owner === 'gate' ? '' : `${owner} or `}gate.`);
  }
}

const ALL_DUTIES: Duties = { admits: true, answers: true, answersErrors: true };

/**
 * `validateRequest`, `wrapResponse` and `problemDetails` in one. It goes last in a chain.
 *
 * @example
 * middy(existing).use(httpCors()).use(gate({ groups: g, group: 'create', body: User }))
 */
export const gate: Middlewares['gate'] = /* @__PURE__ */ factory('gate', ALL_DUTIES, DEFAULTS);

/** Validates the request, and throws a `Problem` if it fails. The handler finds the parts in `event.valid`. */
export const validateRequest: Middlewares['validateRequest'] = /* @__PURE__ */ factory(
  'validateRequest',
  { admits: true },
  DEFAULTS,
);

/** Applies `response` to the handler's result, and puts it in the envelope. */
export const wrapResponse: Middlewares['wrapResponse'] = /* @__PURE__ */ factory(
  'wrapResponse',
  { answers: true },
  DEFAULTS,
);

/** Answers whatever is thrown with a problem. For an event that is not HTTP, it throws the error on. */
export const problemDetails: Middlewares['problemDetails'] = /* @__PURE__ */ factory(
  'problemDetails',
  { answersErrors: true },
  DEFAULTS,
);

/**
 * The four middlewares, with the settings of an api.
 *
 * @example
 * const { gate } = middlewares(api);
 */
export function middlewares<TGroups extends MaybeGroups, TAuth extends MaybeAuth, TDeps, TBypass>(
  api: Api<TGroups, TAuth, TDeps, string, TBypass, unknown, unknown>,
): Middlewares<TGroups, TAuth, TDeps, TBypass, boolean> {
  const settings = settingsOf(api, 'middlewares');
  const made: Record<Name, object> = {
    gate: factory('gate', ALL_DUTIES, settings),
    validateRequest: factory('validateRequest', { admits: true }, settings),
    wrapResponse: factory('wrapResponse', { answers: true }, settings),
    problemDetails: factory('problemDetails', { answersErrors: true }, settings),
  };
  // They run with the api's settings, and so have its types.
  return made as Middlewares<TGroups, TAuth, TDeps, TBypass, boolean>;
}
