// Gives a response the shape that its source accepts. What the source would take as it is, is left as it is.
import { en } from '../messages/en.ts';
import type { Source } from './event.ts';
import { asText, type Headers, type Response } from './response.ts';

type Lists = Record<string, string[]>;

/** Called when a source that sends only one cookie is given more. */
export type OnLostCookies = () => void;

const PHRASES: Record<number, string> = {
  200: 'OK',
  201: 'Created',
  202: 'Accepted',
  204: 'No Content',
  301: 'Moved Permanently',
  302: 'Found',
  303: 'See Other',
  304: 'Not Modified',
};

export function writeFor(source: Source, original: Response, onLostCookies: OnLostCookies): Response {
  const response = asText(original);
  if (source === 'alb' || source === 'alb-multi' || source === 'lattice')
    return forBalancer(source, response, onLostCookies);
  const { headers, multiValueHeaders, cookies, statusDescription } = response;
  if (!multiValueHeaders && !cookies && statusDescription === undefined && areSimple(headers)) return response;
  return source === 'http' || source === 'url' ? forPayload2(response) : forPayload1(response);
}

function forBalancer(source: Source, response: Response, onLostCookies: OnLostCookies): Response {
  const { statusCode, body, isBase64Encoded = false } = response;
  const phrase = PHRASES[statusCode] ?? (statusCode < 300 ? 'OK' : (en.messages[`title.${statusCode}`] ?? 'Status'));
  const statusDescription = oneLine(response.statusDescription ?? `${statusCode} ${phrase}`);
  const base = { statusCode, statusDescription, isBase64Encoded, body: body ?? '' };
  const lists = listsOf(response);
  if (source === 'alb-multi') return { ...base, multiValueHeaders: lists };
  if (lists['Set-Cookie']?.splice(1).length) onLostCookies();
  return { ...base, headers: joined(lists) };
}

function forPayload2(response: Response): Response {
  const { 'Set-Cookie': cookies, ...others } = listsOf(response);
  return { ...withoutHeaders(response), headers: joined(others), ...(cookies && { cookies }) };
}

/** A REST API answers 502 to a key that it does not know. What was a list stays one. */
function forPayload1(response: Response): Response {
  const { headers, multiValueHeaders, cookies } = response;
  const listed = Object.keys({ ...multiValueHeaders, ...(cookies && { 'Set-Cookie': cookies }) }).map(canonical);
  const { list, single } = Object.groupBy(Object.entries(listsOf(response)), ([name, values]) =>
    values.length > 1 || listed.includes(name) ? 'list' : 'single',
  );
  return {
    ...withoutHeaders(response),
    ...((single || headers) && { headers: joined(Object.fromEntries(single ?? [])) }),
    ...(list && { multiValueHeaders: Object.fromEntries(list) }),
  };
}

function withoutHeaders({ headers, multiValueHeaders, cookies, statusDescription, ...rest }: Response): Response {
  return rest;
}

/**
 * For a Middy chain, where other middlewares come after ours and know only `headers`: in ALB's multi-value mode, what
 * they put there is sent in `multiValueHeaders`.
 */
export function withLiveHeaders(response: Response): Response {
  const all = Object.entries(response.multiValueHeaders as Lists);
  let lists: Lists = Object.fromEntries(all.filter(([, values]) => values.length > 1));
  const headers = joined(Object.fromEntries(all.filter(([, values]) => values.length === 1)));
  return Object.defineProperties(response, {
    headers: { value: headers, writable: true, configurable: true },
    multiValueHeaders: {
      get: (): Lists => Object.assign(lists, listsOf({ statusCode: 0, headers: response.headers })),
      set(value: Lists): void {
        lists = { ...value };
      },
    },
  });
}

// biome-ignore lint/suspicious/noControlCharactersInRegex: these are what would end a header line
const BREAK = /[\0-\x08\n-\x1f\x7f\x85\u2028\u2029]/;
const NOT_TOKEN = /[^\w!#$%&'*+.^`|~-]/;

function areSimple(headers: Headers | undefined): boolean {
  for (const name in headers) {
    const value = headers[name];
    if (name === 'Content-Type' && (value === 'application/json' || value === 'application/problem+json')) continue;
    if (typeof value === 'object' || NOT_TOKEN.test(name) || (typeof value === 'string' && BREAK.test(value)))
      return false;
  }
  return true;
}

function oneLine(value: unknown): string {
  return String(value).split(BREAK).join(' ');
}

/** These two are looked up by name: one here, the other by serverless-offline's ALB. */
function canonical(name: string): string {
  return (
    ['Set-Cookie', 'Content-Type'].find((known) => known.toLowerCase() === name.toLowerCase()) ??
    name.split(NOT_TOKEN).join('-')
  );
}

function listsOf({ headers, multiValueHeaders, cookies }: Response): Lists {
  const lists = new Map<string, [name: string, values: string[]]>();
  for (const [key, value] of [multiValueHeaders, headers, { 'Set-Cookie': cookies }].flatMap((map) =>
    Object.entries(map ?? {}),
  )) {
    const [name, earlier] = lists.get(key.toLowerCase()) ?? [canonical(key), []];
    // API Gateway also sends a value once if both maps have it.
    const added = [value ?? []]
      .flat()
      .map(oneLine)
      .filter((text) => !earlier.includes(text));
    if (added.length > 0) lists.set(key.toLowerCase(), [name, [...earlier, ...added]]);
  }
  return Object.fromEntries(lists.values());
}

function joined(lists: Lists): Record<string, string> {
  return Object.fromEntries(Object.entries(lists).map(([name, values]) => [name, values.join(', ')]));
}

/** Whether Lambda (6 MB) or ALB (1 MB) would refuse the response, and the client get a bare 502. */
export function isTooLarge(source: Source, response: Response): boolean {
  const { body } = response;
  const max = source === 'alb' || source === 'alb-multi' ? 1024 * 1024 : 6 * 1024 * 1024;
  return typeof body === 'string' && body.length * 6 > max && Buffer.byteLength(JSON.stringify(response)) > max;
}
