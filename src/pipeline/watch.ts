// `enforce: false`: judges a request as usual, but tells only the log and `onProblem` of a refusal.
import type { Plan } from '../contract/plan.ts';
import { Problem } from '../problems/problem.ts';
import { type Admitted, judge } from './admit.ts';
import type { Call } from './call.ts';
import { Deadline } from './deadline.ts';
import { describeProblem, problemFor } from './fail.ts';
import { consult, notify, warn } from './hooks.ts';

/** The handler waits for the verdict, so a rule that stalls may take only this share of the time that is left. */
const SHARE_OF_TIME = 0.1;
const MAX_WAIT_MS = 1000;

/** The valid parts, if the request has passed. It never throws. */
export async function watch(plan: Plan, call: Call): Promise<Admitted['valid'] | undefined> {
  const deadline = Deadline.after(Math.min(call.deadline.timeLeft() * SHARE_OF_TIME, MAX_WAIT_MS));
  try {
    const admitted = await judge(plan, { ...call, deadline });
    if (admitted instanceof Problem) throw admitted;
    return admitted.valid;
  } catch (error) {
    const what = deadline.expired ? 'could not be checked in time' : 'would have been refused';
    consult('The report of a refusal', plan, call, () => report(plan, call, error, what));
    return undefined;
  }
}

/** The log gets no message and no detail, since either may quote a received value. */
function report(plan: Plan, call: Call, error: unknown, what: string): void {
  const { details } = describeProblem(plan, call, problemFor(plan, call, error));
  const { status, code, errors } = details;
  warn(plan, call, `The request ${what}, and was let through by \`enforce: false\`.`, {
    route: plan.route?.text ?? gatewayRouteOf(call),
    status,
    code,
    ...(errors && { errors: errors.map((each) => ({ in: each.in, field: each.field, rule: each.rule })) }),
    ...(status >= 500 && { err: error }),
  });
  const { onProblem } = plan;
  if (onProblem) notify('onProblem', plan, call, () => onProblem(details, error, { sent: false }));
}

/** The route as API Gateway has it, with its parameters' names and not their values. */
function gatewayRouteOf({ event, source }: Call): string | undefined {
  return event.routeKey ?? (event.resource && `${source.read.method(event)} ${event.resource}`);
}
