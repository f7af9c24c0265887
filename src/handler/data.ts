// Data in an answer: its schema → JSON → the envelope.
import { toJson } from '../basics/json-writer.ts';
import { mistake } from '../basics/mistake.ts';
import { andThen, type MaybePromise } from '../basics/promises.ts';
import type { AnswerSchema } from '../contract/answers.ts';
import { isEnvelope } from '../http/envelope.ts';
import type { ReplyOptions } from '../http/reply.ts';
import { hasNoBody, type LambdaResponse, withBody } from '../http/response.ts';
import { invalidResponse } from '../problems/builtin.ts';
import { brokenResult, errorsOfResult } from '../problems/conform.ts';
import { check, type Verdict } from '../validation/index.ts';
import { choose } from './choose.ts';
import { inEnvelope } from './envelope.ts';
import type { HttpCall } from './http-call.ts';

/** What one answer puts in its envelope, in place of the usual. */
export type Words = Pick<ReplyOptions, 'code' | 'message' | 'meta'>;

/** Data comes from the handler as a `result`, or was parsed from `json` that the handler had written. */
type Form = 'result' | 'json';

/** From 300 on, data gets no envelope. */
export function fromData(
  call: HttpCall,
  head: LambdaResponse,
  data: unknown,
  words?: Words,
): MaybePromise<LambdaResponse> {
  const { statusCode } = head;
  const { envelope } = call.plan;
  const isSuccess = statusCode < 300 && !hasNoBody(statusCode);
  const isWrapped = isSuccess && envelope.keepWrapped && isEnvelope(envelope, data);
  const hasMeta = words?.meta !== undefined;
  if (hasMeta && (!isSuccess || isWrapped || !envelope.enabled || Object.values(envelope.keys).includes('meta'))) {
    throw invalidResponse(mistake('this answer has no envelope with a place for `meta`. Send it in a header.'));
  }

  if (!isWrapped) call.data = data;
  const isEmpty = !isSuccess && (data === undefined || data === null) && !schemaFor(call, statusCode);
  if (isEmpty || hasNoBody(statusCode)) return { ...head, headers: { ...head.headers }, body: '' };
  if (isWrapped) return andThen(checkedEnvelope(call, statusCode, data), (all) => withBody(head, jsonOf(all)));
  return andThen(checkedData(call, statusCode, data), (output) => {
    const json = jsonOf(output);
    if (!isSuccess) return withBody(head, json);
    const metaJson = hasMeta ? jsonOf(words.meta) : undefined;
    return inEnvelope(call, head, { code: words?.code, message: words?.message, json, metaJson });
  });
}

/** The schema that the contract declares for this status. */
export function schemaFor({ plan: { answers } }: HttpCall, status: number): AnswerSchema | undefined {
  return answers.byStatus.get(status) ?? (status < 300 ? answers.response : undefined);
}

/** The errors that say that data is something else than a schema describes, such as a failure's own body. */
const OTHER_SHAPE = /^(required|type|union|variant|literal|non_\w+)$/;

/** The one step that all data in an answer goes through. It gives what may be sent. */
export function checkedData(
  call: HttpCall,
  status: number,
  data: unknown,
  form: Form = 'result',
): MaybePromise<unknown> {
  const { successes } = call.plan.answers;
  call.data = data;
  const declared = schemaFor(call, status);
  if (declared) return andThen(verdictOn(call, declared, data, form), outputOf);
  if (successes.length === 0 || data === undefined || data === null) return data;
  if (status >= 300) return strippedIfItFits(call, data, form);
  throw invalidResponse(
    mistake(`the contract has no schema for the status ${status}. Add \`response\`, or answer with a listed status.`),
  );
}

/** A failure with no schema may hold a record, as a 409 often does. */
async function strippedIfItFits(call: HttpCall, data: unknown, form: Form): Promise<unknown> {
  for (const schema of call.plan.answers.successes) {
    const verdict = await verdictOn(call, schema, data, form);
    if (!errorsOfResult(verdict).some(({ rule }) => OTHER_SHAPE.test(rule))) return outputOf(verdict);
  }
  return data;
}

function verdictOn(call: HttpCall, schema: AnswerSchema, data: unknown, form: Form): MaybePromise<Verdict> {
  return andThen(
    choose(call, schema, () => ({ data })),
    (viewed) => check([{ name: 'data', checker: viewed.reading(form), value: data }], call.plan.resultChecks, call),
  );
}

function outputOf(verdict: Verdict): unknown {
  if (verdict.failures) throw brokenResult(errorsOfResult(verdict));
  return verdict.outputs.data;
}

/** An envelope that the handler has made. Only its data goes through the schema, if it has any. */
export function checkedEnvelope(
  call: HttpCall,
  status: number,
  envelope: Record<string, unknown>,
  form?: Form,
): MaybePromise<object> {
  const { code, keys } = call.plan.envelope;
  const given = envelope[keys.data];
  // An envelope that reports a failure often spells "no data" as `null`.
  if (given === undefined || (given === null && envelope[keys.code] !== code)) return envelope;
  return andThen(checkedData(call, status, given, form), (data) => ({ ...envelope, [keys.data]: data }));
}

/** What JSON cannot hold whole is a 500. */
export function jsonOf(data: unknown): string {
  try {
    return toJson(data);
  } catch (error) {
    throw invalidResponse(error);
  }
}
