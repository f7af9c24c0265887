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
  const isAlbLike = source === 'alb' || source === 'alb-multi' || source === 'lattice';
  const isV2 = source === 'http' || source === 'url';
  const { headers, multiValueHeaders, cookies, statusDescription, ...rest } = response;
  if (!isAlbLike && !multiValueHeaders && !cookies && statusDescription === undefined && areSimple(headers))
    return response;

  const lists = listsOf(response);
  if (isAlbLike) {
    const { statusCode, body, isBase64Encoded = false } = rest;
    const phrase = en.messages[`title.${statusCode}`] ?? PHRASES[statusCode] ?? (statusCode < 300 ? 'OK' : 'Status');
    const base = {
      statusCode,
      statusDescription: oneLine(statusDescription ?? `${statusCode} ${phrase}`),
      isBase64Encoded,
      body: body ?? '',
    };
    if (source === 'alb-multi') return { ...base, multiValueHeaders: lists };
    const [first, second] = lists['Set-Cookie'] ?? [];
    if (second !== undefined) onLostCookies();
    return { ...base, headers: joined(first === undefined ? lists : { ...lists, 'Set-Cookie': [first] }) };
  }
  if (isV2) {
    const { 'Set-Cookie': setCookies, ...others } = lists;
    return { ...rest, headers: joined(others), ...(setCookies && { cookies: setCookies }) };
  }
  // A REST API answers 502 to a key that it does not know. What was a list stays one.
  const given = Object.keys(multiValueHeaders ?? {}).map(canonical);
  const isList = ([name, values]: [string, string[]]): boolean =>
    values.length > 1 || given.includes(name) || (name === 'Set-Cookie' && !!cookies);
  const { list, single } = Object.groupBy(Object.entries(lists), (entry) => (isList(entry) ? 'list' : 'single'));
  return {
    ...rest,
    ...((single || headers) && { headers: joined(Object.fromEntries(single ?? [])) }),
    ...(list && { multiValueHeaders: Object.fromEntries(list) }),
  };
}

/**
 * For a Middy chain, where other middlewares come after ours and know only `headers`: in ALB's multi-value mode, what
 * they put there is sent in `multiValueHeaders`.
 */
export function withLiveHeaders(response: Response): Response {
  let lists = response.multiValueHeaders;
  return Object.defineProperties(response, {
    headers: { value: {}, writable: true, configurable: true },
    multiValueHeaders: {
      get: (): Lists => listsOf({ statusCode: 0, multiValueHeaders: lists, headers: response.headers }),
      set(value: Headers): void {
        lists = value;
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
export function isTooLarge(source: Source, { body }: Response): boolean {
  const max = source === 'alb' || source === 'alb-multi' ? 1024 * 1024 : 6 * 1024 * 1024;
  return typeof body === 'string' && body.length * 6 > max && Buffer.byteLength(JSON.stringify(body)) > max;
}
