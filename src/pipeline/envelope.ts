// Puts a success into its envelope, in the client's language.
import type { Plan } from '../contract/plan.ts';
import { type Enveloped, isKeptWrapped, successMessage } from '../http/envelope.ts';
import { type HeaderMap, hasNoBody, headerName, type LambdaResponse, withBody } from '../http/response.ts';
import { en, type Locale } from '../messages/en.ts';
import type { Call } from './call.ts';
import { extraMembers } from './hooks.ts';

export function inEnvelope(plan: Plan, call: Call, head: LambdaResponse, content: Enveloped): LambdaResponse {
  const { envelope, writeEnvelope } = plan;
  if (!envelope.enabled) return withBody(head, content.json);
  const extra = extraMembers(plan, call, head.statusCode);
  const given = content.message ?? envelope.message;
  const message = given.startsWith('{') ? successMessage(envelope, call.locale, content.message) : given;
  if (message === given) return withBody(head, writeEnvelope(content, extra));

  const headers = withLanguage({ ...head.headers }, call.locale);
  return withBody({ ...head, headers }, writeEnvelope({ ...content, message }, extra));
}

/** Whether this data, with this status, gets an envelope in which the name `meta` is free. */
export function hasPlaceForMeta({ envelope }: Plan, status: number, data: unknown): boolean {
  const isEnveloped = envelope.enabled && status < 300 && !hasNoBody(status) && !isKeptWrapped(envelope, data);
  return isEnveloped && !Object.values(envelope.keys).includes('meta');
}

/** Says in these headers that the answer is translated. Only `locales` make it depend on the client's language. */
export function withLanguage(headers: HeaderMap, locale: Locale): HeaderMap {
  if (locale === en) return headers;
  const vary = headerName(headers, 'vary');
  headers[headerName(headers, 'content-language') ?? 'Content-Language'] = locale.tag;
  headers[vary ?? 'Vary'] = vary ? `${headers[vary]}, Accept-Language` : 'Accept-Language';
  return headers;
}
