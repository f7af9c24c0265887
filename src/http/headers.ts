// Reads a request's headers, whichever maps and spellings its source uses.
import { bothMaps, type RawEvent, type TextMap } from './event.ts';

interface WithHeaders<TMap> {
  headers?: TMap;
  multiValueHeaders?: TMap;
}

type AnyMap = Record<string, unknown> | null | undefined;

/** One header of an event or a response, by its lower-case name. Repeats are joined, as an HTTP API joins them. */
export function headerOf({ headers, multiValueHeaders }: WithHeaders<AnyMap>, name: string): string | undefined {
  const many = find(multiValueHeaders, name);
  const value = Array.isArray(many) && many.length > 1 ? many : (find(headers, name) ?? many);
  if (value === undefined || value === null) return undefined;
  return Array.isArray(value) ? joinRepeats(name, value) : String(value);
}

function find(headers: AnyMap, name: string): unknown {
  for (const key in headers) {
    if (key.length === name.length && (key === name || key.toLowerCase() === name)) return headers[key];
  }
  return undefined;
}

function joinRepeats(name: string, values: unknown[]): string {
  return values.join(name === 'cookie' ? '; ' : ',');
}

/** All the headers, by their lower-case names. */
export function headersOf(event: WithHeaders<TextMap> & Pick<RawEvent, 'cookies'>): Record<string, string> {
  const headers: Record<string, string> = Object.create(null);
  for (const [name, values] of bothMaps(event.headers, event.multiValueHeaders, (key) => key.toLowerCase())) {
    headers[name] = joinRepeats(name, values);
  }
  if (event.cookies?.length) headers.cookie = event.cookies.join('; ');
  return headers;
}
