// Reads the parts of a request from its event.
import type { BodyPlan, Parts, TextPart } from '../contract/parts.ts';
import type { Plan } from '../contract/plan.ts';
import { type Body, readBody } from '../http/body.ts';
import { cookiesIn } from '../http/cookies.ts';
import { type RawEvent, textsOf } from '../http/event.ts';
import { collect, type Fields, noFields } from '../http/fields.ts';
import { headersOf } from '../http/headers.ts';
import { guard } from '../http/json.ts';
import { decode, decodeValues } from '../http/percent.ts';
import { match } from '../http/route.ts';
import type { Source } from '../http/sources/source.ts';
import { alternativesOf, childAt } from '../schema/questions.ts';
import type { Schema } from '../schema/types.ts';
import { REFUSED } from '../validation/compiler.ts';
import { isAbsent } from '../validation/conversion.ts';
import type { Subject } from '../validation/run.ts';
import type { Node } from '../validation/types.ts';
import type { Call } from './call.ts';

/** The parsed body. With no `body` schema, it is not read at all. */
export function bodyOf(plan: Plan, { event, source, context }: Call): Body | undefined {
  if (!plan.parts.body) return undefined;
  const { limits, consumes, strictContentType } = plan;
  const { parseJson, readsRawBody } = plan.handlerKind;
  const options = { limits, memory: context.memoryLimitInMB, parseJson, readsRawBody, strictContentType };
  return readBody(event, source, consumes, options);
}

/** Each part that has a schema, with the node that checks it. */
export function subjectsOf(plan: Plan, parts: Parts, call: Call, sentBody: Body | undefined): Subject[] {
  const { texts, body, headerSpellings } = parts;
  const subjects = texts.map(({ name, node, schema }): Subject => {
    const fields = readText(name, plan, call.source, call.event, schema);
    return { name, node, value: name === 'headers' ? respelt(fields, headerSpellings) : fields };
  });
  if (body && sentBody) subjects.push(bodySubject(body, plan, sentBody));
  return subjects;
}

/** One part as it was sent, before any schema. */
export function readText(part: TextPart, plan: Plan, source: Source, event: RawEvent, schema?: Schema): Fields {
  switch (part) {
    case 'path':
      return readPath(plan, source, event);
    case 'query':
      return collect(source.read.query(event), plan.limits);
    case 'headers':
      return headersOf(event);
    case 'cookies':
      return firstOfEach(collect(cookiesIn(event), plan.limits), schema);
  }
}

/** A browser sends a name twice if two paths have set it, with the nearer path first. A list in the schema takes both. */
function firstOfEach(cookies: Fields, schema: Schema | undefined): Fields {
  for (const [name, values] of Object.entries(cookies)) {
    if (Array.isArray(values) && !name.endsWith('[]') && !(schema && takesListAt(schema, name)))
      cookies[name] = values[0] ?? '';
  }
  return cookies;
}

function takesListAt(schema: Schema, key: string): boolean {
  const fields = alternativesOf(schema).flatMap((each) => childAt(each, key) ?? []);
  return fields.flatMap((field) => alternativesOf(field)).some(({ kind }) => kind === 'array' || kind === 'tuple');
}

/** The source's parameters. Where it has sent none, or those of a catch-all, the contract's `route` finds them. */
function readPath({ route }: Plan, source: Source, event: RawEvent): Fields {
  const given = noFields();
  const { pathParameters } = event;
  for (const name in pathParameters) {
    const [value] = textsOf(pathParameters[name]);
    if (value !== undefined && name !== '__proto__') given[name] = source.decodesParameters ? value : decode(value);
  }
  if (!route || route.segments.every(({ kind, text }) => kind === 'literal' || text in given)) return given;
  const found = match(route, source.read.path(event) ?? '');
  return found ? decodeValues(found) : given;
}

function respelt(headers: Fields, spellings: Parts['headerSpellings']): Fields {
  const entries: [string, string | string[]][] = [];
  for (const [name, value] of Object.entries(headers)) {
    for (const spelling of spellings.get(name) ?? [name]) entries.push([spelling, value]);
  }
  return Object.fromEntries(entries);
}

function bodySubject(body: BodyPlan, plan: Plan, { value, gives, jsonText, retype }: Body): Subject {
  const node = body.nodeFor(gives);
  const sent = isAbsent(value, body.schema, node.reading) ? undefined : value;
  // A body that `pick` has seen has passed `guard` already.
  return gives === 'json' && !plan.groupChoice
    ? guardedJson(node, sent, jsonText, plan.limits.depth)
    : { name: 'body', node, value: sent, jsonText, retype };
}

/** Compiled code that has matched every key and value to the schema leaves nothing for `guard` to find. */
function guardedJson(node: Node, value: unknown, jsonText: Body['jsonText'], maxDepth: number): Subject {
  const trace = { complete: node.size <= maxDepth };
  const output = node.compiled ? node.compiled(value, trace) : REFUSED;
  if (output === REFUSED || !trace.complete) guard(value, maxDepth);
  return output === REFUSED
    ? { name: 'body', node, value, jsonText }
    : { name: 'body', node: undefined, value: output };
}
