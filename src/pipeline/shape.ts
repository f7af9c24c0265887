// The second stage: the handler's result → `response` schema → envelope.
import { andThen, type Eventually } from '../basics/eventually.ts';
import type { Plan } from '../contract/plan.ts';
import { type Enveloped, toJson } from '../http/envelope.ts';
import { headerOf } from '../http/headers.ts';
import { Reply } from '../http/reply.ts';
import {
  asText,
  copyResponse,
  hasNoBody,
  headerName,
  isLambdaResponse,
  type LambdaResponse,
  withBody,
} from '../http/response.ts';
import { invalidResponse } from '../problems/builtin.ts';
import { conform } from '../problems/conform.ts';
import { orProblem, type Problem } from '../problems/problem.ts';
import { type Node, nodeOf } from '../validation/nodes.ts';
import type { Call } from './call.ts';
import { extraMembers } from './hooks.ts';

/** The response for a result, or the problem if the result cannot be sent. */
export function shape(plan: Plan, call: Call, result: unknown): Eventually<LambdaResponse | Problem> {
  return orProblem(() => call.deadline.race(responseFor(plan, call, result)));
}

function responseFor(plan: Plan, call: Call, result: unknown): Eventually<LambdaResponse> {
  if (result instanceof Reply) return fromReply(plan, call, result);
  if (isOwnResponse(plan, result)) return fromOwnResponse(plan, call, result);
  return fromData(plan, call, { statusCode: plan.status }, { data: result }, plan.response);
}

function fromReply(plan: Plan, call: Call, reply: Reply): Eventually<LambdaResponse> {
  const head = reply.head({ statusCode: plan.status });
  if (reply.raw && !hasNoBody(head.statusCode)) return reply.bare(head);
  const { code, message } = reply.options;
  return fromData(plan, call, head, { code, message, data: reply.data }, plan.response);
}

/** From 300 on, data gets neither the schema nor the envelope. */
function fromData(
  plan: Plan,
  call: Call,
  head: LambdaResponse,
  content: Enveloped,
  schema: Node | undefined,
): Eventually<LambdaResponse> {
  const { statusCode } = head;
  const isSuccess = statusCode < 300;
  const isEmpty = content.data === undefined || content.data === null;
  if (hasNoBody(statusCode) || (!isSuccess && isEmpty)) return { ...head, headers: { ...head.headers }, body: '' };

  const checked = schema && isSuccess ? conform(schema, content.data, plan.resultRun, call.deadline) : content.data;
  return andThen(checked, (data) => {
    try {
      if (!isSuccess || !plan.envelope.enabled) return withBody(head, toJson(data));
      return withBody(head, plan.writeEnvelope({ ...content, data }, extraMembers(plan, call, statusCode)));
    } catch (error) {
      throw invalidResponse(error);
    }
  });
}

/** Whether an existing handler has built its response itself. */
function isOwnResponse({ handlerKind, envelope, handleErrors }: Plan, result: unknown): result is LambdaResponse {
  if (!handlerKind.returnsResponses) return false;
  // While only invalid requests may get a new answer, a status as text or a stray key must not make a 403 into data.
  const changesNothing = !envelope.enabled && !handleErrors;
  return isLambdaResponse(result) || (changesNothing && 'statusCode' in Object(result));
}

function fromOwnResponse(plan: Plan, call: Call, response: LambdaResponse): Eventually<LambdaResponse> {
  const { body } = response;
  const isData = body !== undefined && body !== null && typeof body !== 'string' && !(body instanceof Uint8Array);
  if (isData) return fromData(plan, call, forNewBody(response), { data: body }, plan.response);

  const parsed = plan.envelope.enabled && plan.envelope.rewrap ? jsonIn(response) : undefined;
  if (!parsed) return asText(copyResponse(response));
  // With no schema the text itself is wrapped, since parsing rounds a long integer.
  if (!plan.response) return fromData(plan, call, forNewBody(response), parsed, undefined);
  const schema = nodeOf(plan.response.schema, { from: 'json' });
  return fromData(plan, call, forNewBody(response), { data: parsed.data }, schema);
}

/** The JSON of a 2xx response, unless its text is declared to be something else. */
function jsonIn(response: LambdaResponse): Enveloped | undefined {
  const { statusCode, body, isBase64Encoded } = response;
  const type = headerOf(response, 'content-type') ?? 'json';
  if (typeof body !== 'string' || statusCode >= 300 || isBase64Encoded || !/json\s*(;|$)/i.test(type)) return undefined;
  try {
    return { data: JSON.parse(body), json: body };
  } catch {
    return undefined;
  }
}

/** Drops what described the old body. */
function forNewBody(response: LambdaResponse): LambdaResponse {
  const copy = copyResponse(response);
  if (copy.isBase64Encoded) copy.isBase64Encoded = false;
  for (const headers of [copy.headers, copy.multiValueHeaders]) {
    const name = headerName(headers, 'content-length');
    if (headers && name) delete headers[name];
  }
  return copy;
}
