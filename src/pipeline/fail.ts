// The stage for whatever went wrong: anything thrown → a problem → the team's format.

import { toJson } from '../basics/json-writer.ts';
import type { Plan } from '../contract/plan.ts';
import { Reply } from '../http/reply.ts';
import { copyHeaders, type HeaderMap, headerName, type LambdaResponse, withBody } from '../http/response.ts';
import { invalidResponse } from '../problems/builtin.ts';
import { detailsOf, exposed, isMiddyTimeout, type ProblemDetails } from '../problems/details.ts';
import { log } from '../problems/log.ts';
import { Problem } from '../problems/problem.ts';
import type { Call } from './call.ts';
import { withLanguage } from './envelope.ts';
import { consult, extraMembers, notAPromise, notify, someResult } from './hooks.ts';

export function fail(plan: Plan, call: Call, error: unknown): LambdaResponse {
  try {
    return report(plan, call, problemFor(plan, call, error), error);
  } catch (cause) {
    // The problem's extensions are not JSON.
    const problem = invalidResponse(cause);
    return report(plan, call, problem, problem);
  }
}

/** What may be said of something that was thrown. */
export function problemFor(plan: Plan, call: Call, error: unknown): Problem {
  const { mapError } = plan;
  try {
    if (error instanceof Problem) return error;
    const mapped = mapError && consult('mapError', plan, call, () => notAPromise(mapError(error)));
    if (mapped instanceof Problem) return mapped;
    return isMiddyTimeout(error) ? new Problem(504) : (exposed(error) ?? new Problem(500));
  } catch {
    // Even looking at a thrown object can throw.
    return new Problem(500);
  }
}

/** Tells the log, the client and `onProblem`. */
function report(plan: Plan, call: Call, problem: Problem, error: unknown): LambdaResponse {
  const { details, json } = describeProblem(plan, call, problem);
  if (details.status >= 500) logFailure(plan, call, details, error);

  const head = { statusCode: details.status, headers: headersFor(plan, call, problem) };
  const response = inTeamFormat(plan, call, details, head) ?? asProblemJson(head, json);

  const { onProblem } = plan;
  if (onProblem) notify('onProblem', plan, call, () => onProblem(details, error));
  return response;
}

export function describeProblem(plan: Plan, call: Call, problem: Problem): { details: ProblemDetails; json: string } {
  const { source, event, context, locale } = call;
  return detailsOf(problem, plan, { instance: source.read.path(event), requestId: context.awsRequestId, locale });
}

/** The path is left out, since its parameters are received values. */
function logFailure(plan: Plan, call: Call, { title, status, code }: ProblemDetails, err: unknown): void {
  const [requestId, method] = [call.context.awsRequestId, call.source.read.method(call.event)];
  log(plan, 'error', { message: title, err, status, code, requestId, method, route: plan.route?.text });
}

function headersFor({ auth }: Plan, { locale }: Call, problem: Problem): HeaderMap {
  const headers = problem.headers ? copyHeaders(problem.headers) : {};
  if (problem.status === 401 && !headerName(headers, 'www-authenticate')) {
    headers['WWW-Authenticate'] = challengeFor(auth ? auth.scheme : undefined);
  }
  return withLanguage(headers, locale);
}

/** RFC 6750 wants a parameter after `Bearer`, and RFC 7617 a realm after `Basic`. */
function challengeFor(given: string | undefined): string {
  const scheme = given || 'Bearer';
  return /^(bearer|basic)$/i.test(scheme) ? `${scheme} realm="api"` : scheme;
}

/** `undefined` if the team has no format of its own, or if its function fails. */
function inTeamFormat(
  plan: Plan,
  call: Call,
  details: ProblemDetails,
  head: LambdaResponse,
): LambdaResponse | undefined {
  const { errorFormat } = plan;
  if (errorFormat === 'problem') return undefined;
  return consult('errorFormat', plan, call, () => {
    if (errorFormat === 'envelope') {
      const content = { code: details.code, message: details.title, json: toJson(details.errors ?? details.detail) };
      return withBody(head, plan.writeEnvelope(content, extraMembers(plan, call, details.status)));
    }
    // A copy, so that the function cannot change what `onProblem` sees.
    const result = someResult(errorFormat(structuredClone(details)));
    return result instanceof Reply ? result.bare(head) : withBody(head, toJson(result));
  });
}

function asProblemJson(
  { statusCode, headers }: { statusCode: number; headers: HeaderMap },
  json: string,
): LambdaResponse {
  const ownType = headerName(headers, 'content-type');
  if (ownType) delete headers[ownType];
  return { statusCode, headers: { 'Content-Type': 'application/problem+json', ...headers }, body: json };
}
