// Tells where an event comes from, and reads its method, path and headers in the same way from every source.
import { isRecord } from '../basics/values.ts';

export type Source = 'rest' | 'http-1.0' | 'http' | 'url' | 'alb' | 'alb-multi' | 'lattice' | 'fixture';

export type TextMap = Record<string, string | string[] | null | undefined> | null | undefined;

/** The members of all the sources' events together. */
export interface RawEvent {
  version?: string;
  httpMethod?: string;
  method?: string;
  path?: string;
  rawPath?: string;
  raw_path?: string;
  rawQueryString?: string;
  headers?: TextMap;
  multiValueHeaders?: TextMap;
  queryStringParameters?: TextMap;
  multiValueQueryStringParameters?: TextMap;
  query_string_parameters?: TextMap;
  pathParameters?: TextMap;
  cookies?: string[] | null;
  body?: unknown;
  isBase64Encoded?: boolean;
  is_base64_encoded?: boolean;
  requestContext?: {
    http?: { method?: string };
    elb?: unknown;
    domainName?: string;
    stage?: string;
    authorizer?: unknown;
  } | null;
}

/** `sls invoke local` sends `""` when it is given no event. */
export function asEvent(event: unknown): RawEvent {
  return event === '' || event === null || event === undefined ? {} : (event as RawEvent);
}

// A fixture may also name its method or be base64, and Middy's event normalizer adds the multi-value map.
const FIXTURE_KEY = /^(body|headers|pathParameters|(multiValueQ|q)ueryStringParameters|httpMethod|isBase64Encoded)$/;

/** `undefined` if the event is not an HTTP request. */
export function sourceOf(event: RawEvent): Source | undefined {
  // An authorizer's event looks like a request, but wants a policy for an answer.
  if (!isRecord(event as unknown) || 'methodArn' in event || 'routeArn' in event) return undefined;
  const context = event.requestContext;
  if (typeof event.method === 'string' && (event.raw_path !== undefined || (event.version === '2.0' && event.path)))
    return 'lattice';
  if (typeof event.httpMethod === 'string' && (event.path || context)) {
    if (context?.elb) return event.multiValueHeaders ? 'alb-multi' : 'alb';
    return event.version === '1.0' ? 'http-1.0' : 'rest';
  }
  if (context?.http) return context.domainName?.includes('.lambda-url.') ? 'url' : 'http';
  return Object.keys(event).every((key) => FIXTURE_KEY.test(key)) ? 'fixture' : undefined;
}

export function methodOf(event: RawEvent): string | undefined {
  return event.httpMethod ?? event.requestContext?.http?.method ?? event.method;
}

/** An HTTP API decodes the path and its parameters. The other sources do not. */
export function decodesPath(source: Source): boolean {
  return source === 'http' || source === 'http-1.0' || source === 'fixture';
}

/** The path, percent-encoded and without a stage or a query. A fixture typed by hand has none. */
export function pathOf(event: RawEvent, source: Source): string | undefined {
  const path = event.rawPath ?? event.path ?? event.raw_path;
  if (typeof path !== 'string') return undefined;
  if (!decodesPath(source)) return source === 'lattice' ? path.split('?', 1)[0] : path;
  const stage = `/${event.requestContext?.stage}`;
  const own = path === stage || path.startsWith(`${stage}/`) ? path.slice(stage.length) || '/' : path;
  return /^[\w/-]*$/.test(own) ? own : encodeURI(own.toWellFormed()).replace(/[?#]/g, encodeURIComponent);
}

/** A stray `%` stays as it is. */
export function decode(text: string): string {
  try {
    return text.includes('%') ? decodeURIComponent(text) : text;
  } catch {
    return text;
  }
}

/** One header by its lower-case name. Repeats are joined, as an HTTP API joins them. */
export function headerOf(event: RawEvent, name: string): string | undefined {
  const many = find(event.multiValueHeaders, name);
  // A middleware, or a hand that edits a fixture, changes only `headers`.
  const value = Array.isArray(many) && many.length > 1 ? many : (find(event.headers, name) ?? many);
  return join(name, value);
}

function find(headers: TextMap, name: string): string | string[] | null | undefined {
  for (const key in headers)
    if (key.length === name.length && (key === name || key.toLowerCase() === name)) return headers[key];
  return undefined;
}

function join(name: string, value: unknown): string | undefined {
  if (value === undefined || value === null) return undefined;
  return Array.isArray(value) ? value.join(name === 'cookie' ? '; ' : ',') : String(value);
}

/** All the headers, by their lower-case names. */
export function headersOf(event: RawEvent): Record<string, string> {
  const headers: Record<string, string> = Object.create(null);
  for (const [key, value] of bothMaps(event.headers, event.multiValueHeaders, (name) => name.toLowerCase())) {
    headers[key] = join(key, value) as string;
  }
  if (event.cookies?.length) headers.cookie = event.cookies.join('; ');
  return headers;
}

/** The values in a single-value map and its multi-value twin, which alone has the repeats. */
export function bothMaps(
  single: TextMap,
  multi: TextMap,
  rename: (key: string) => string = String,
): Map<string, string[]> {
  const all = new Map<string, string[]>();
  for (const map of [single, multi]) {
    for (const [key, value] of Object.entries(map ?? {})) {
      const name = rename(key);
      const values = [value ?? []].flat().map(String);
      if (name !== '__proto__' && values.length > (all.has(name) ? 1 : 0)) all.set(name, values);
    }
  }
  return all;
}

/** Middy's own middlewares know API Gateway's events. This gives them the same members in ALB's and Lattice's. */
export function forMiddlewares(event: RawEvent, source: Source): RawEvent {
  if (source === 'alb-multi') return { ...event, headers: { ...headersOf(event) } };
  if (source !== 'lattice') return event;
  const method = event.method as string;
  return {
    ...event,
    httpMethod: method,
    headers: { ...headersOf(event) },
    requestContext: { ...event.requestContext, http: { method } },
  };
}
