// A contract as a middleware in a chain that the user has built. The steps are those of `serve`, one in each hook.
import { mayBypass } from '../adopt/bypass.ts';
import { eventWithValid } from '../adopt/existing.ts';
import { mistake } from '../basics/mistake.ts';
import { andThen, type MaybePromise } from '../basics/promises.ts';
import { isPlainObject, membersOf } from '../basics/values.ts';
import { withDeclaration } from '../contract/declaration.ts';
import type { HttpPlan } from '../contract/http-plan.ts';
import type { Middleware } from '../contract/middleware.ts';
import { answer } from '../handler/answer.ts';
import { fail, isOursToAnswer } from '../handler/fail.ts';
import { admitRequest, notModified, startHandler } from '../handler/serve.ts';
import { isLambdaResponse, type LambdaResponse } from '../http/response.ts';
import { notHttp } from '../http/sources/index.ts';
import { withLiveHeaders } from '../http/sources/live-headers.ts';
import {
  adaptEvent,
  bypassFor,
  chainFor,
  chainIn,
  type Hook,
  lendResult,
  type MiddyRequest,
  tryToBypass,
} from './chain.ts';
import { answerError, reportChain, writeResponse } from './hooks.ts';
import { guarded } from './use.ts';

/** Which of the three steps a middleware takes. */
export interface Duties {
  admits?: boolean;
  answers?: boolean;
  answersErrors?: boolean;
}

/** With `use`, a list for Middy's own `.use`: the source's shape outermost, then the user's middlewares, then ours. */
export function middlewareFor(plan: HttpPlan, duties: Duties): Middleware | Middleware[] {
  const { admits, answers, answersErrors } = duties;
  const hasUse = plan.use.length > 0;

  function enter(request: MiddyRequest): void {
    (hasUse ? adaptEvent : chainFor)(request, plan).plans.push(plan);
  }

  function leave(request: MiddyRequest, hasFailed = false): void {
    const chain = chainFor(request, plan);
    const hasAnswered = (hasFailed ? answersErrors : answers) && !bypassFor(chain, plan);
    if (hasUse || (hasAnswered && (plan.enforce || chain.call?.failure))) writeResponse(request, plan, withLiveHeaders);
    if ((chain.plans[0] ?? plan) === plan) reportChain(request, plan, hasFailed);
  }

  const own = {
    before: (request: MiddyRequest) => (admits ? admitInChain(request, plan, duties) : undefined),
    after: (request: MiddyRequest) => (answers ? answerInChain(request, plan) : undefined),
    onError(request: MiddyRequest): void {
      if (!answersErrors) return;
      explainWrongOrder(request, plan);
      answerError(request, plan);
    },
  };
  /** Middy keeps only the hooks of a middleware, so its `before` declares the contract too. */
  function declared(middleware: Middleware & { before: Hook }): Middleware {
    if (!admits) return middleware;
    withDeclaration(middleware.before, plan.declaration);
    return withDeclaration(middleware, plan.declaration);
  }

  if (!hasUse) {
    return declared({
      before(request: MiddyRequest) {
        enter(request);
        return own.before(request);
      },
      after: (request: MiddyRequest) => andThen(own.after(request), () => leave(request)),
      onError(request: MiddyRequest) {
        own.onError(request);
        leave(request, true);
      },
    });
  }

  /** A bypassed handler got the event as it came. The user's middlewares need it adapted again. */
  function returnFromBypass(request: MiddyRequest): void {
    const bypass = bypassFor(chainFor(request, plan), plan);
    if (!bypass) return;
    adaptEvent(request, plan);
    lendResult(request, bypass, request.response);
  }

  const leaveEarly = (request: MiddyRequest): void => {
    writeResponse(request, plan, withLiveHeaders);
    reportChain(request, plan, request.error !== undefined);
  };
  return [
    {
      // It is async, since a hook such as `trackRequest` must not change the context of whoever has called.
      async before(request: MiddyRequest) {
        enter(request);
        chainFor(request, plan).isDetached = true;
      },
      after: (request: MiddyRequest) => leave(request),
      onError: (request: MiddyRequest) => leave(request, true),
    },
    ...plan.use.flat().map((middleware) => guarded(plan, middleware, leaveEarly)),
    { after: returnFromBypass, onError: returnFromBypass },
    declared(own),
  ];
}

async function admitInChain(request: MiddyRequest, plan: HttpPlan, { answersErrors }: Duties): Promise<void> {
  const chain = chainFor(request, plan);
  const { call } = chain;
  try {
    const bypass = mayBypass(plan) && (await tryToBypass(request, plan));
    if (bypass) {
      request.event = bypass.event;
      return;
    }
    if (!call) throw notHttp();
    adaptEvent(request, plan);
    const earlier = chain.valid;
    chain.valid ??= {};
    const admitting = admitRequest(call);
    const valid = admitting instanceof Promise ? await admitting : admitting;
    // Middy's types promise the handler the parts of every contract in its chain.
    chain.valid = earlier ? Object.defineProperties(earlier, Object.getOwnPropertyDescriptors(valid)) : valid;
    call.event = eventWithValid(call, call.event, chain.valid);
    if ('body' in valid) call.event.body = valid.body;
    request.event = call.event;
    if (call.unchangedTag) stopUnmodified(request, call.unchangedTag);
    startHandler(call);
  } catch (error) {
    if (call && answersErrors && !plan.handleErrors && isOursToAnswer(call, error))
      holdResponse(request, fail(call, error));
    throw error;
  }
}

/** An early answer would skip every other hook, and so lose the headers of CORS. A throw runs the `onError` hooks. */
function stopUnmodified(request: MiddyRequest, tag: string): never {
  holdResponse(request, notModified(tag));
  throw new Error('Not Modified');
}

/**
 * With `handleErrors: false`, the chain has an error handler of its own, which knows nothing of problems. It may stand
 * anywhere, and may overwrite an answer. So the request keeps this one, and takes only amended copies of it.
 */
function holdResponse(request: MiddyRequest, problem: LambdaResponse): void {
  let held = problem;
  Object.defineProperty(request, 'response', {
    get: () => held,
    set(next: unknown) {
      const isCopy = isLambdaResponse(next) && next.statusCode === held.statusCode;
      if (isCopy && (next.body === held.body || next.body === '')) held = next;
    },
  });
}

function answerInChain(request: MiddyRequest, plan: HttpPlan): MaybePromise<void> {
  const chain = chainFor(request, plan);
  const { call } = chain;
  if (!call || !plan.enforce || bypassFor(chain, plan)) return;
  if (plan.auth && !chain.valid)
    throw mistake('the api has `auth`, but nothing in this chain asks for it. Add validateRequest, or use gate.');
  // Middy does not await a thenable that is not a promise.
  const answering = andThen(call.deadline.race(request.response), (result) => answer(call, result));
  return andThen(answering, (response) => {
    request.response = response;
    call.step = 'use';
  });
}

/** Middy's JSON parser cannot read a body that is parsed already, and its error handler replaces what was thrown. */
function explainWrongOrder(request: MiddyRequest, { handleErrors }: HttpPlan): void {
  const { error, response } = request;
  const isParsed = 'body' in membersOf(chainIn(request)?.valid);
  const isParserLate = isParsed && membersOf(membersOf(error).cause).package === '@middy/http-json-body-parser';
  const isErrorLost = response && isPlainObject(error) && String(Object.keys(error)) === 'statusCode,message,expose';
  if (!isParserLate && !(isErrorLost && handleErrors)) return;
  request.response = undefined;
  request.error = mistake(
    isParserLate
      ? 'http-json-body-parser runs after the contract has parsed the body. Move it before that.'
      : 'http-error-handler has dropped the error that was thrown. Move it to the start of the chain.',
  );
}
