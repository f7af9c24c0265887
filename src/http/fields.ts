// The parts that are names and texts: the query, path parameters, cookies and forms.
import { parseCookie } from 'cookie';
import { malformed, refusal } from '../problems/builtin.ts';
import { legacyCharset, textOf } from './bytes.ts';
import { bothMaps, decode, decodesPath, headerOf, type RawEvent, type Source } from './event.ts';
import type { Limits } from './limits.ts';

/** A name that was sent more than once has a list. */
export type Fields<TValue = string> = Record<string, TValue | TValue[]>;

/** Takes pairs one by one, so that a request past a limit is refused before it is all read. */
export function collect<TValue>(pairs: Iterable<[string, TValue]>, limits: Limits, isBody = false): Fields<TValue> {
  const fields: Fields<TValue> = Object.create(null);
  let count = 0;
  for (const [name, value] of pairs) {
    if (++count > limits.fields) throw refusal(413, 'fields', { max: limits.fields });
    if (name.length > limits.depth && name.split(/[.[]/, limits.depth + 1).length > limits.depth) {
      throw isBody ? malformed('depth', { max: limits.depth }) : refusal(400, 'depth', { max: limits.depth });
    }
    if (/(^|[.[])__proto__($|[.[\]])/.test(name)) {
      if (isBody) throw malformed('key', { key: '__proto__' });
      continue;
    }
    const earlier = fields[name];
    if (Array.isArray(earlier)) earlier.push(value);
    else fields[name] = earlier === undefined ? value : [earlier, value];
  }
  return fields;
}

/** A form's escapes are read strictly, in the charset of its type. In a query, a byte that is not UTF-8 becomes U+FFFD. */
export function* urlEncoded(text: string, formType?: string): Iterable<[string, string]> {
  const isLegacy = legacyCharset(formType) !== undefined;
  const read = (encoded = ''): string => {
    const decoded = new URLSearchParams(`=${encoded}`).get('') as string;
    // Only ASCII can still be taken for bytes: anything else has been decoded with the body.
    if (!formType || !(decoded.includes('\ufffd') || (isLegacy && /^[ -~]*$/.test(encoded)))) return decoded;
    return textOf(
      Buffer.from(unescape(Buffer.from(encoded.replaceAll('+', ' ')).toString('latin1')), 'latin1'),
      formType,
    );
  };
  for (const [, name, value] of text.matchAll(/(?=[^&])([^&=]*)=?([^&]*)/g)) yield [read(name), read(value)];
}

export function queryOf(event: RawEvent, source: Source, limits: Limits): Fields {
  // The map of payload 2.0 joins repeats with commas, and that of Lattice drops them.
  const raw = source === 'lattice' ? /\?(.*)/s.exec(event.raw_path ?? event.path ?? '')?.[1] : event.rawQueryString;
  if (raw) return collect(urlEncoded(raw), limits);

  const map = bothMaps(
    event.queryStringParameters ?? event.query_string_parameters,
    event.multiValueQueryStringParameters,
  );
  const pairs = [...map].flatMap(([name, values]) => values.map((value): [string, string] => [name, value]));
  // ALB does not decode the query.
  const isRaw = source === 'alb' || source === 'alb-multi';
  return collect(isRaw ? urlEncoded(pairs.map((pair) => pair.join('=')).join('&')) : pairs, limits);
}

export function pathParametersOf(event: RawEvent, source: Source): Record<string, string> {
  const parameters: Record<string, string> = Object.create(null);
  for (const [name, [value = '']] of bothMaps(event.pathParameters, undefined)) {
    parameters[name] = decodesPath(source) ? value : decode(value);
  }
  return parameters;
}

export function cookiesOf(event: RawEvent, limits: Limits): Fields {
  return collect(cookiePairs(event.cookies?.join('; ') || (headerOf(event, 'cookie') ?? '')), limits);
}

/** One by one, because `parseCookie` keeps only the first of a name. */
function* cookiePairs(header: string): Iterable<[string, string]> {
  for (const [pair] of header.matchAll(/[^;]+/g)) {
    for (const [name, value = ''] of Object.entries(parseCookie(pair))) yield [name, value];
  }
}
