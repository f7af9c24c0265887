// Runs the handler inside the `around` functions, which see its response as plain JSON.
import { mistake } from '../basics/mistake.ts';
import type { RequestInput } from '../contract/input.ts';
import type { Plan } from '../contract/plan.ts';
import { type FinishedResponse, fromFinished, isFinished, toFinished } from '../http/finished.ts';
import { type LambdaResponse, lastOfEachName } from '../http/response.ts';
import { invalidResponse } from '../problems/builtin.ts';
import { Problem } from '../problems/problem.ts';
import type { Call } from './call.ts';
import { shape } from './shape.ts';

type Step = () => Promise<FinishedResponse>;

/** What the handler throws is thrown on, so that `handleErrors` decides. Any other problem is returned. */
export async function handleInAround(
  plan: Plan,
  call: Call,
  input: RequestInput,
  handle: () => unknown,
): Promise<LambdaResponse | Problem> {
  const { deadline } = call;
  let thrownByHandler: unknown;
  /** Some `around` has ended. An outer one may give up on an inner one, which must not start the handler later. */
  let hasEnded = false;

  async function runHandler(): Promise<FinishedResponse> {
    let result: unknown;
    try {
      result = await handle();
    } catch (error) {
      thrownByHandler = error;
      throw error;
    }
    const response = await shape(plan, call, result);
    if (response instanceof Problem) throw response;
    return toFinished(response);
  }

  function inside(around: Plan['around'][number], inner: Step): Step {
    return async () => {
      let hasGoneOn = false;
      async function goOn(): Promise<FinishedResponse> {
        if (deadline.expired) throw new Problem(504);
        if (hasGoneOn || hasEnded) throw mistake('`around` may call `next` once, and only before it returns.');
        hasGoneOn = true;
        // It rejects at the deadline too, so that `around` can give back a lock or roll back.
        return deadline.race(inner());
      }
      try {
        return checked(await around(input, () => withoutNeedToAwait(goOn())));
      } finally {
        hasEnded = true;
      }
    };
  }

  const outermost = plan.around.reduceRight<Step>((inner, around) => inside(around, inner), runHandler);
  try {
    return fromFinished(await deadline.race(outermost()));
  } catch (error) {
    if (error instanceof Problem && error !== thrownByHandler) return error;
    throw error;
  }
}

/** A rejection that nobody awaits would end the process. */
function withoutNeedToAwait<T>(promise: Promise<T>): Promise<T> {
  promise.catch(() => {});
  return promise;
}

function checked(response: unknown): FinishedResponse {
  if (isFinished(response)) return { ...response, headers: lastOfEachName(response.headers) };
  throw invalidResponse(
    mistake('`around` must return { status, headers, cookies, body, base64 }, as `await next()` gives it.'),
  );
}
