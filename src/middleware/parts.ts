// Reads the parts of a request that have a schema, and pairs each with its node.
import { type BodyReader, READERS, readBody } from '../http/body.ts';
import { decode, headersOf, pathOf, type RawEvent, type Source } from '../http/event.ts';
import { cookiesOf, type Fields, pathParametersOf, queryOf } from '../http/fields.ts';
import { guard } from '../http/json.ts';
import { match, parseRoute, type Route } from '../http/route.ts';
import type { Part } from '../messages/errors.ts';
import { REFUSED } from '../validation/compiler.ts';
import { isAbsent, type Reading } from '../validation/conversion.ts';
import { type Node, nodeOf } from '../validation/nodes.ts';
import type { Subject } from '../validation/run.ts';
import { entriesOf, type Item, omittedKeys } from '../validation/valibot.ts';
import type { Exchange } from './exchange.ts';
import { limitsOf, type Merged } from './options.ts';
import type { Way } from './validate-request.ts';

export type TextPart = Exclude<Part, 'body'>;
export type TextReaders = Record<TextPart, (event: RawEvent, source: Source) => Fields>;

export function textReaders(options: Merged): TextReaders {
  const limits = limitsOf(options);
  const route = options.route && parseRoute(options.route);
  return {
    path: (event, source) => pathFor(event, source, route),
    query: (event, source) => queryOf(event, source, limits),
    headers: headersOf,
    cookies: (event) => cookiesOf(event, limits),
  };
}

export function bodyReaders({ consumes = ['json'] }: Merged): BodyReader[] {
  return consumes.map((kind) => (typeof kind === 'string' ? READERS[kind] : kind));
}

export function requestReader(
  options: Merged,
  schemas: Map<Part, Item>,
  readers: TextReaders,
  { raw, parseJson }: Way,
): (exchange: Exchange) => Subject[] {
  const limits = limitsOf(options);
  const nodeFor = (schema: Item, from: Reading['from']): Node =>
    nodeOf(schema, { from, blankAsAbsent: options.blankAsAbsent, raw });

  const parts = [...schemas].map(([name, schema]): ((exchange: Exchange) => Subject) => {
    if (name !== 'body') {
      const node = nodeFor(schema, 'text');
      const read = name === 'headers' ? headersSpeltLike(schema) : readers[name];
      return ({ event, source }) => ({ name, node, value: read(event, source as Source) });
    }
    const consumes = bodyReaders(options);
    const nodes = new Map(consumes.map(({ gives }) => [gives, nodeFor(schema, gives)]));
    return ({ event, request }) => {
      const { value, gives } = readBody(event, consumes, {
        limits,
        memory: request.context.memoryLimitInMB,
        parseJson,
      });
      const node = nodes.get(gives) ?? nodeFor(schema, gives);
      const sent = isAbsent(value, schema, node.reading) ? undefined : value;
      return gives === 'json' ? guardedBody(node, sent, limits.depth) : { name, node, value: sent };
    };
  });
  return (exchange) => parts.map((read) => read(exchange));
}

/** Compiled code that has matched every key and value to the schema leaves nothing for `guard` to find. */
function guardedBody(node: Node, value: unknown, maxDepth: number): Subject {
  const trace = { complete: node.size <= maxDepth };
  const output = node.compiled ? node.compiled(value, trace) : REFUSED;
  if (output === REFUSED || !trace.complete) guard(value, maxDepth);
  return output === REFUSED ? { name: 'body', node, value } : { name: 'body', node: undefined, value: output };
}

function headersSpeltLike(schema: Item): TextReaders['headers'] {
  const keys = [...Object.keys(entriesOf(schema)), ...omittedKeys(schema)];
  const spellings = new Map(keys.map((key) => [key.toLowerCase(), key]));
  return (event) =>
    Object.fromEntries(Object.entries(headersOf(event)).map(([name, value]) => [spellings.get(name) ?? name, value]));
}

function pathFor(event: RawEvent, source: Source, route: Route | undefined): Fields {
  const given = pathParametersOf(event, source);
  if (!route || route.segments.every(({ kind, text }) => kind === 'literal' || text in given)) return given;
  const found = match(route, pathOf(event, source) ?? '');
  return found ? Object.fromEntries(Object.entries(found).map(([name, value]) => [name, decode(value)])) : given;
}
