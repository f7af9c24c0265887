// Reads a request's headers, whichever maps and spellings its source uses.
import { type RawEvent, type TextMap, valueIn } from './event.ts';

interface WithHeaders<TMap> {
  headers?: TMap;
  multiValueHeaders?: TMap;
}

type AnyMap = Record<string, unknown> | null | undefined;

/** One header of an event or a response, by its lower-case name. Repeats are joined, as an HTTP API joins them. */
export function headerOf({ headers, multiValueHeaders }: WithHeaders<AnyMap>, name: string): string | undefined {
  return headerText(name, valueIn(find(headers, name), find(multiValueHeaders, name)));
}

/** The bit that sets a letter of ASCII in lower case. */
const LOWER_CASE = 0x20;

function find(headers: AnyMap, name: string): unknown {
  for (const key in headers) {
    // The length and the first letter, in either case, rule out nearly every other name at little cost.
    const mayMatch =
      key.length === name.length && (key.charCodeAt(0) | LOWER_CASE) === (name.charCodeAt(0) | LOWER_CASE);
    if (mayMatch && (key === name || key.toLowerCase() === name)) return headers[key];
  }
  return undefined;
}

function headerText(name: string, value: unknown): string | undefined {
  if (!Array.isArray(value)) return value?.toString();
  return value.length > 0 ? value.join(name === 'cookie' ? '; ' : ',') : undefined;
}

/** All the headers, by their lower-case names. */
export function headersOf(event: WithHeaders<TextMap> & Pick<RawEvent, 'cookies'>): Record<string, string> {
  const headers: Record<string, string> = Object.create(null);
  for (const map of [event.headers, event.multiValueHeaders]) {
    for (const key in map) {
      const name = key.toLowerCase();
      const text = headerText(name, valueIn(headers[name], map[key]));
      if (text !== undefined && name !== '__proto__') headers[name] = text;
    }
  }
  if (event.cookies?.length) headers.cookie = event.cookies.join('; ');
  return headers;
}

/** A copy of the event with this one value for a header, in the maps and under the spelling that the event uses. */
export function withHeader(event: RawEvent, name: string, value: string): RawEvent {
  function set(map: TextMap, isMultiValue: boolean): TextMap {
    const entries = Object.entries(map ?? {});
    const sent = entries.filter(([key]) => key.toLowerCase() === name);
    // Lattice v2 has lists in `headers`.
    const own = isMultiValue || entries.some(([, each]) => Array.isArray(each)) ? [value] : value;
    return { ...map, ...Object.fromEntries(sent.length > 0 ? sent.map(([key]) => [key, own]) : [[name, own]]) };
  }
  const { headers, multiValueHeaders } = event;
  return {
    ...event,
    ...((headers || !multiValueHeaders) && { headers: set(headers, false) }),
    ...(multiValueHeaders && { multiValueHeaders: set(multiValueHeaders, true) }),
  };
}
