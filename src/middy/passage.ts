// `skip` and `enforce: false` among Middy's hooks. The library stands aside, while the user's middlewares still run.
import { isRecord } from '../basics/values.ts';
import type { Plan } from '../contract/plan.ts';
import { copyResponse, isLambdaResponse, type LambdaResponse } from '../http/response.ts';
import { pass } from '../pipeline/pass.ts';
import { Problem } from '../problems/problem.ts';
import { callOf, type MiddyRequest, type Passage, visitOf } from './request.ts';

/** Lets the event through, if the plan says so. Then `passageOf` has the event for the handler. */
export async function tryToPass(request: MiddyRequest, plan: Plan): Promise<Problem | undefined> {
  const passed = await pass(plan, callOf(request, plan), withoutAdapting(request, plan));
  if (passed === undefined || passed instanceof Problem) return passed;
  const visit = visitOf(request);
  visit.passages ??= new Map();
  // The handler relies on the `event.valid` of an earlier contract that is enforced.
  visit.passages.set(plan, visit.isEnforced ? { ...passed, event: request.event } : passed);
  return undefined;
}

/** The passage for which this plan stands aside. A plan that only answers follows the contracts of its chain. */
export function passageOf(request: MiddyRequest, plan: Plan): Passage | undefined {
  const { passages, isEnforced } = visitOf(request);
  if (!passages || !plan.handlerKind.onlyAnswers) return passages?.get(plan);
  return isEnforced ? undefined : [...passages.values()].find(({ isSkipped }) => isSkipped || !plan.enforce);
}

/** The event as its source sent it, with what the middlewares have changed since it was adapted for them. */
function withoutAdapting(request: MiddyRequest, plan: Plan): unknown {
  const { event } = request;
  const { adapting } = visitOf(request);
  if (adapting?.plan !== plan || !isRecord(event)) return event;
  const changes = Object.entries(event).filter(([key, value]) => value !== adapting.members[key]);
  return changes.length === 0 ? adapting.sent : { ...Object(adapting.sent), ...Object.fromEntries(changes) };
}

/** The middlewares get a copy of the handler's result, so that `untouchedResult` can tell what they have done. */
export function lendResult(request: MiddyRequest, passage: Passage, result: unknown): void {
  passage.result = result;
  request.response = visitOf(request).source && isLambdaResponse(result) ? copyResponse(result) : result;
}

/** The handler's own response, if no middleware has changed it. One that has changed needs its source's shape. */
export function untouchedResult(
  request: MiddyRequest,
  plan: Plan,
  response: LambdaResponse,
): LambdaResponse | undefined {
  const result = passageOf(request, plan)?.result;
  if (!isLambdaResponse(result) || result.body !== response.body) return undefined;
  const headOf = ({ body, ...head }: LambdaResponse): string => JSON.stringify(head);
  return headOf(result) === headOf(response) ? result : undefined;
}

/** Whether what was thrown goes where it would go without the library. */
export function leavesErrorAlone(request: MiddyRequest, plan: Plan): boolean {
  const { source, isEntered } = visitOf(request);
  return passageOf(request, plan) !== undefined || (!plan.enforce && !(source && isEntered));
}
