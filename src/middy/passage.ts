// `skip` and `enforce: false` among Middy's hooks. The library stands aside, while the user's middlewares still run.
import { isRecord } from '../basics/values.ts';
import type { Plan } from '../contract/plan.ts';
import { copyResponse, isLambdaResponse, type LambdaResponse } from '../http/response.ts';
import { pass } from '../pipeline/pass.ts';
import { Problem } from '../problems/problem.ts';
import { callOf, type MiddyRequest, visitOf } from './request.ts';

/** Lets the event through, if the plan says so. Then `visit.passage` is set, and `request.event` is the handler's. */
export async function tryToPass(request: MiddyRequest, plan: Plan): Promise<Problem | undefined> {
  const passed = await pass(plan, callOf(request, plan), withoutAdapting(request));
  if (passed === undefined || passed instanceof Problem) return passed;
  const visit = visitOf(request);
  visit.passage = { event: passed.event, result: undefined };
  return undefined;
}

/** The event as its source sent it, with what the middlewares have changed since it was adapted for them. */
function withoutAdapting(request: MiddyRequest): unknown {
  const { event } = request;
  const { adapting } = visitOf(request);
  if (!adapting || !isRecord(event)) return event;
  const changes = Object.entries(event).filter(([key, value]) => value !== adapting.members[key]);
  return changes.length === 0 ? adapting.sent : { ...Object(adapting.sent), ...Object.fromEntries(changes) };
}

/** The middlewares get a copy of the handler's result, so that `untouchedResult` can tell what they have done. */
export function lendResult(request: MiddyRequest, result: unknown): void {
  const { passage, source } = visitOf(request);
  if (passage) passage.result = result;
  request.response = source && isLambdaResponse(result) ? copyResponse(result) : result;
}

/** The handler's own response, if no middleware has changed it. One that has changed needs its source's shape. */
export function untouchedResult(request: MiddyRequest, response: LambdaResponse): LambdaResponse | undefined {
  const result = visitOf(request).passage?.result;
  if (!isLambdaResponse(result) || result.body !== response.body) return undefined;
  const headOf = ({ body, ...head }: LambdaResponse): string => JSON.stringify(head);
  return headOf(result) === headOf(response) ? result : undefined;
}

/** Whether what was thrown goes where it would go without the library. */
export function leavesErrorAlone(request: MiddyRequest, { enforce }: Plan): boolean {
  const { passage, source, isEntered } = visitOf(request);
  return passage !== undefined || (!enforce && !(source && isEntered));
}
