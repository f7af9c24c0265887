// A response's headers as lists of safe text, from which each source takes the form that it accepts.
import type { HeaderMap, LambdaResponse } from './response.ts';

export type HeaderLists = Record<string, string[]>;

// biome-ignore lint/suspicious/noControlCharactersInRegex: these are what would end a header line
const LINE_BREAK = /[\0-\x08\n-\x1f\x7f\x85\u2028\u2029]/;
const NOT_IN_A_NAME = /[^\w!#$%&'*+.^`|~-]/;

/** Whether API Gateway takes the response as it is, in either payload format. */
export function isPlain({ headers, multiValueHeaders, cookies, statusDescription }: LambdaResponse): boolean {
  return !multiValueHeaders && !cookies && statusDescription === undefined && areSingleLines(headers);
}

function areSingleLines(headers: HeaderMap | undefined): boolean {
  for (const name in headers) {
    const value = headers[name];
    // Nearly every answer has this one.
    if (name === 'Content-Type' && (value === 'application/json' || value === 'application/problem+json')) continue;
    if (typeof value === 'object' || NOT_IN_A_NAME.test(name)) return false;
    if (typeof value === 'string' && LINE_BREAK.test(value)) return false;
  }
  return true;
}

export function oneLine(value: unknown): string {
  return String(value).split(LINE_BREAK).join(' ');
}

/** These two are looked up by name: one here, the other by serverless-offline's ALB. */
const SPELLINGS = ['Set-Cookie', 'Content-Type'];

export function safeName(name: string): string {
  return SPELLINGS.find((known) => known.toLowerCase() === name.toLowerCase()) ?? name.split(NOT_IN_A_NAME).join('-');
}

/** Both header maps and the cookies, with each name once. */
export function listsOf({ headers, multiValueHeaders, cookies }: Partial<LambdaResponse>): HeaderLists {
  const lists = new Map<string, [name: string, values: string[]]>();
  for (const map of [multiValueHeaders, headers, { 'Set-Cookie': cookies }]) {
    for (const [key, value] of Object.entries(map ?? {})) {
      const [name, earlier] = lists.get(key.toLowerCase()) ?? [safeName(key), []];
      const values = [value ?? []].flat().map(oneLine);
      // API Gateway also sends a value once if both maps have it.
      const added = values.filter((text) => !earlier.includes(text));
      if (added.length > 0) lists.set(key.toLowerCase(), [name, [...earlier, ...added]]);
    }
  }
  return Object.fromEntries(lists.values());
}

export function joined(lists: HeaderLists): Record<string, string> {
  return Object.fromEntries(Object.entries(lists).map(([name, values]) => [name, values.join(', ')]));
}

/** The status and the body, for a source to add its own form of the rest. */
export function withoutHeaders(response: LambdaResponse): LambdaResponse {
  const { headers, multiValueHeaders, cookies, statusDescription, ...rest } = response;
  return rest;
}
