// How a call has ended, for `onOutcome`.
import type { Outcome, OutcomeError, OutcomeHook } from '../contract/settings.ts';
import { BUILT_IN_CODES } from '../problems/builtin.ts';
import { exposed, isMiddyTimeout } from '../problems/details.ts';
import { Problem, ValidationError } from '../problems/problem.ts';
import type { Call, Failure } from './call.ts';
import { consult, notAPromise, notify } from './hooks.ts';
import { type ResponseSink, SINK } from './streamed-body.ts';

/** What may be said of something that was thrown. */
export function problemFor(call: Call, error: unknown): Problem {
  const { mapError } = call.plan;
  try {
    if (error instanceof Problem) return error;
    const mapped = mapError && consult(call, 'mapError', () => notAPromise(mapError(error)));
    if (mapped instanceof Problem) return mapped;
    // Middy 4 ends a late handler with a plain error.
    return exposed(error) ?? new Problem(isMiddyTimeout(error) || call.deadline.timeLeft() === 0 ? 504 : 500);
  } catch {
    // Even looking at a thrown object can throw.
    return new Problem(500);
  }
}

/** Notes an error that is thrown on to Lambda, whose client then gets no answer of ours. */
export function noteUnanswered(call: Call, error: unknown): void {
  call.failure = { error, step: call.step, problem: new Problem(500), code: 50000 };
}

/** Notes the failure of a message, with the problem that a request would have got. */
export function noteFailure(call: Call, error: unknown): Failure {
  const problem = problemFor(call, error);
  const code = problem.code ?? BUILT_IN_CODES[problem.slug ?? ''] ?? problem.status * 100;
  call.failure = { error, step: call.step, problem, code };
  return call.failure;
}

export function reportOutcome(call: Call, status: number, hooks: readonly OutcomeHook[] = call.plan.onOutcome): void {
  if (hooks.length === 0) return;
  const sink: ResponseSink | undefined = Reflect.get(call.context, SINK);
  // A stream may still fail after its status has gone out.
  if (sink && !call.failure) void sink.over.then(() => tell(hooks, call, call.failure?.problem.status ?? status));
  else tell(hooks, call, status);
}

function tell(hooks: readonly OutcomeHook[], call: Call, status: number): void {
  const { failure, known, context, startedAt } = call;
  const outcome: Outcome = {
    ...call.identity(),
    status,
    code: failure?.code,
    ms: (process.uptime() - startedAt) * 1000,
    user: known.user,
    requestId: context.awsRequestId,
    error: failure?.error,
    step: failure?.step,
    errors: failure?.problem instanceof ValidationError ? brokenRulesOf(failure.problem) : [],
  };
  for (const hook of hooks) notify(call, 'onOutcome', () => hook(outcome));
}

function brokenRulesOf(problem: ValidationError): OutcomeError[] {
  return problem.errors.map((error, index) => ({ in: error.in, rule: error.rule, shape: problem.shapeAt(index) }));
}
