import { mistake } from '../basics/mistake.ts';
import { decode } from './percent.ts';

export type Method = 'GET' | 'HEAD' | 'POST' | 'PUT' | 'PATCH' | 'DELETE' | 'OPTIONS' | 'ANY';

/** A literal, `{name}`, or `{name+}` for the rest of the path. */
export interface Segment {
  kind: 'literal' | 'parameter' | 'rest';
  text: string;
}

export interface Route {
  /** As it was written, such as `GET /users/{id}`. */
  text: string;
  method: Method;
  path: string;
  segments: Segment[];
  /** Their names. */
  parameters: string[];
}

export function parseRoute(own: string, prefix = ''): Route {
  // Below `/shops`, `GET /` is `GET /shops`.
  const route = prefix === '' ? own : own.replace(/ \/$| (?=\/)/, () => ` ${prefix}`);
  const [, method, path] = /^(GET|HEAD|POST|PUT|PATCH|DELETE|OPTIONS|ANY) (\/[^\s?#]*)$/.exec(route) ?? [];
  const segments = split(path ?? '').map((text): Segment => {
    const [, name, plus] = /^\{([\w.-]+)(\+)?\}$/.exec(text) ?? [];
    return name ? { kind: plus ? 'rest' : 'parameter', text: name } : { kind: 'literal', text };
  });
  const parameters = segments.flatMap(({ kind, text }) => (kind === 'literal' ? [] : text));
  const isWrong = ({ kind, text }: Segment, at: number): boolean =>
    kind === 'literal' ? /[{}]|^:/.test(text) : kind === 'rest' && at < segments.length - 1;
  if (!path || segments.some(isWrong) || new Set(parameters).size < parameters.length) {
    throw mistake(
      `"${route}" is not a route. Write it like "GET /users/{id}", with each parameter once, and a {rest+} only last.`,
    );
  }
  return { text: route, method: method as Method, path, segments, parameters };
}

export function split(path: string): string[] {
  return path.split('/').filter(Boolean);
}

/** The route's parameters, still encoded, if it matches the path. */
export function match({ segments }: Route, path: string): Record<string, string> | undefined {
  const sent = path.split('/').slice(1);
  const parameters: Record<string, string> = {};
  for (const [at, { kind, text }] of segments.entries()) {
    // The rest may be a key in a store, where every slash counts.
    const value = kind === 'rest' ? sent.splice(at).join('/') : sent[at];
    if (!value || (kind === 'literal' && decode(value) !== text)) return undefined;
    if (kind !== 'literal') parameters[text] = value;
  }
  return sent.slice(segments.length).join('/') === '' ? parameters : undefined;
}
