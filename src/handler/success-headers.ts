// The headers of a success: its `ETag`, and those that `responseHeaders` promises.
import { andThen, type MaybePromise } from '../basics/promises.ts';
import { headerOf } from '../http/headers.ts';
import type { LambdaResponse } from '../http/response.ts';
import { brokenResult, errorsOfResult } from '../problems/conform.ts';
import { type Checker, check, keysOf } from '../validation/index.ts';
import { entityTagOf } from './etag.ts';
import type { HttpCall } from './http-call.ts';

export function withSuccessHeaders(call: HttpCall, response: LambdaResponse): MaybePromise<LambdaResponse> {
  if (response.statusCode >= 300) return response;
  const tagged = withTag(call, response);
  const { headers } = call.plan.answers;
  return headers ? andThen(checkHeaders(call, headers, tagged), () => tagged) : tagged;
}

function withTag(call: HttpCall, response: LambdaResponse): LambdaResponse {
  const { etag, data, known } = call;
  if (!etag || headerOf(response, 'etag')) return response;
  const hasData = data !== undefined && data !== null;
  // A read whose result is not the record, such as a download, has the version of `current`.
  const version =
    (hasData ? etag(data) : undefined) ?? (call.isRead && known.current ? etag(known.current) : undefined);
  // Where `current` has shown that `etag` works, a result such as `{ ok: true }` must not fail a write that is done.
  if (version === undefined && (!hasData || known.current)) return response;
  return { ...response, headers: { ...response.headers, ETag: entityTagOf(version) } };
}

function checkHeaders(call: HttpCall, checker: Checker, response: LambdaResponse): MaybePromise<void> {
  const promised = keysOf(checker.schema).map((name) => [name, headerOf(response, name.toLowerCase())]);
  const value = Object.fromEntries(promised.filter(([, text]) => text !== undefined));
  return andThen(check([{ name: 'headers', checker, value }], call.plan.resultChecks, call), (verdict) => {
    if (verdict.failures) throw brokenResult(errorsOfResult(verdict));
  });
}
