// A response before it takes its source's shape. It is the form that Middy's own middlewares know.
import { isContainer, isRecord, tagOf } from '../basics/values.ts';

export type HeaderMap = Record<string, string | number | boolean | readonly string[] | undefined>;

export interface LambdaResponse {
  statusCode: number;
  headers?: HeaderMap | undefined;
  multiValueHeaders?: HeaderMap | undefined;
  cookies?: string[] | undefined;
  body?: unknown;
  isBase64Encoded?: boolean | undefined;
  statusDescription?: string | undefined;
}

// biome-ignore format: a table
const RESPONSE_KEYS = [
  'statusCode', 'headers', 'body', 'multiValueHeaders', 'cookies', 'isBase64Encoded', 'statusDescription',
];

export function isLambdaResponse(value: unknown): value is LambdaResponse {
  if (!isRecord(value) || !Number.isInteger(value.statusCode)) return false;
  return Object.keys(value).every((key) => RESPONSE_KEYS.includes(key));
}

/** The HTTP status in a member, which may be written as text. */
export function statusIn(value: object, key = 'statusCode'): number | undefined {
  const status: unknown = Reflect.get(value, key);
  return /^(string|number)$/.test(typeof status) && /^[1-5]\d\d$/.test(String(status)) ? Number(status) : undefined;
}

/** The members of a result that a source reads. A REST API answers 502 to any other. */
export function responseIn(result: object, statusCode: number): LambdaResponse {
  return { ...Object.fromEntries(Object.entries(result).filter(([key]) => RESPONSE_KEYS.includes(key))), statusCode };
}

/** Told by its tag, since merely naming the global `Response` makes Node load its HTTP client. */
export function isWebResponse(value: unknown): value is Response {
  return isContainer(value) && Symbol.toStringTag in value && tagOf(value) === 'Response';
}

export function hasNoBody(status: number): boolean {
  return status < 200 || status === 204 || status === 205 || status === 304;
}

export function copyHeaders(headers: HeaderMap): HeaderMap {
  return Object.fromEntries(
    Object.entries(headers).map(([name, value]) => [name, Array.isArray(value) ? [...value] : value]),
  );
}

/** The name under which a header is set, whatever its case. */
export function headerName(headers: HeaderMap | undefined, lowerCase: string): string | undefined {
  return (
    headers && Object.keys(headers).find((name) => name.toLowerCase() === lowerCase && headers[name] !== undefined)
  );
}

/** The headers, with each default that they do not name themselves. */
export function withDefaultHeaders(headers: HeaderMap | undefined, defaults: HeaderMap): HeaderMap {
  const missing = Object.entries(defaults).filter(([name]) => !headerName(headers, name.toLowerCase()));
  return { ...headers, ...Object.fromEntries(missing) };
}

/** For headers that were spread over others: the later value wins, whatever the case of its name. Cookies add up. */
export function lastOfEachName<TValue>(headers: Record<string, TValue>): Record<string, TValue> {
  const keyOf = (name: string): string => (/^set-cookie$/i.test(name) ? name : name.toLowerCase());
  return Object.fromEntries(new Map(Object.entries(headers).map((entry) => [keyOf(entry[0]), entry])).values());
}

/** A copy of the response with this body, and with this `Content-Type` unless it names its own. */
export function withBody(response: LambdaResponse, body: unknown, contentType = 'application/json'): LambdaResponse {
  const { statusCode, headers, multiValueHeaders, cookies } = response;
  if (!headers && !multiValueHeaders && !cookies)
    return asText({ statusCode, headers: { 'Content-Type': contentType }, body });
  const typed = headerName(headers, 'content-type') ?? headerName(multiValueHeaders, 'content-type');
  return asText({ ...response, headers: typed ? { ...headers } : { 'Content-Type': contentType, ...headers }, body });
}

/** Lambda's answer is JSON, so bytes travel as base64. */
export function asText(response: LambdaResponse): LambdaResponse {
  const { body } = response;
  if (!(body instanceof Uint8Array)) return response;
  return {
    ...response,
    body: Buffer.from(body.buffer, body.byteOffset, body.length).toString('base64'),
    isBase64Encoded: true,
  };
}

/** Outer middlewares write into a response and its headers, and the handler may return the same ones again. */
export function copyResponse(response: LambdaResponse): LambdaResponse {
  const copy = { ...response };
  if (response.headers) copy.headers = copyHeaders(response.headers);
  if (response.multiValueHeaders) copy.multiValueHeaders = copyHeaders(response.multiValueHeaders);
  if (response.cookies) copy.cookies = [...response.cookies];
  return copy;
}

/** A copy for another body, without what described the old one. */
export function withoutBody(response: LambdaResponse): LambdaResponse {
  const { body, ...copy } = copyResponse(response);
  if (copy.isBase64Encoded) copy.isBase64Encoded = false;
  for (const headers of [copy.headers, copy.multiValueHeaders]) {
    const name = headerName(headers, 'content-length');
    if (headers && name) delete headers[name];
  }
  return copy;
}
