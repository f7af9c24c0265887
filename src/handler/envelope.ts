// Puts a success into its envelope, in the client's language.

import { parseJson } from '../basics/json-parser.ts';
import { toJson } from '../basics/json-writer.ts';
import { membersOf } from '../basics/values.ts';
import { type Enveloped, successMessage } from '../http/envelope.ts';
import { type HeaderMap, headerName, type LambdaResponse, withBody } from '../http/response.ts';
import { en } from '../messages/en.ts';
import { consult, someResult } from './hooks.ts';
import type { HttpCall } from './http-call.ts';

export function inEnvelope(call: HttpCall, head: LambdaResponse, content: Enveloped): LambdaResponse {
  const { envelope, writeEnvelope } = call.plan;
  if (!envelope.enabled) return withBody(head, content.json);
  const extra = extraMembers(call, head.statusCode);
  const given = content.message ?? envelope.message;
  const message = given.startsWith('{') ? successMessage(envelope, call.locale, content.message) : given;
  if (message === given) return withBody(head, writeEnvelope(content, extra));

  const headers = withLanguage(call, { ...head.headers });
  return withBody({ ...head, headers }, writeEnvelope({ ...content, message }, extra));
}

/** An envelope's further members. If `envelope.extra` fails, the answer goes without them. */
export function extraMembers(call: HttpCall, status: number): Record<string, unknown> | undefined {
  const { extra } = call.plan.envelope;
  if (!extra) return undefined;
  // Lambda always gives a request id. Only a test gives none.
  const request = { requestId: call.context.awsRequestId as string, status, locale: call.locale.tag };
  // Writing them here makes a member that is not JSON this hook's failure, and not the answer's.
  return consult(call, 'envelope.extra', () => membersOf(parseJson(toJson(someResult(extra(request))))));
}

/** Says in these headers that the answer is translated. Only `locales` make it depend on the client's language. */
export function withLanguage({ locale }: HttpCall, headers: HeaderMap): HeaderMap {
  if (locale === en) return headers;
  const vary = headerName(headers, 'vary');
  headers[headerName(headers, 'content-language') ?? 'Content-Language'] = locale.tag;
  headers[vary ?? 'Vary'] = vary ? `${headers[vary]}, Accept-Language` : 'Accept-Language';
  return headers;
}
