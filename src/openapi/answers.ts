// What a function answers: its result in the envelope, and its problems in the api's format.

import { type Plan, schemaFor } from '../contract/plan.ts';
import { successMessage } from '../http/envelope.ts';
import { hasNoBody } from '../http/response.ts';
import { PARTS } from '../messages/errors.ts';
import { invalidResponse, malformed } from '../problems/builtin.ts';
import { detailsOf, type ProblemDetails } from '../problems/details.ts';
import { Problem, ValidationError } from '../problems/problem.ts';
import { refTo, share } from './components.ts';
import { type Answer, anyOf, type JsonSchema, type MediaType, prose } from './document.ts';
import { valueSchema } from './schema.ts';
import type { View } from './view.ts';

const JSON_TYPE = 'application/json';
const TEXT: JsonSchema = { type: 'string' };
const CODE: JsonSchema = { type: ['number', 'string'] };
const META: JsonSchema = { description: 'What the function says about the data, if anything, such as a total.' };

const FIELD_ERROR: JsonSchema = {
  type: 'object',
  description: 'A field, and the rule that it broke.',
  properties: {
    in: { type: 'string', enum: [...PARTS] },
    field: { ...TEXT, description: 'Such as `teachers[0].name`; empty for the whole value.' },
    pointer: { ...TEXT, description: 'For the body: a JSON Pointer as a URI fragment.' },
    rule: TEXT,
    message: TEXT,
    params: { type: 'object', additionalProperties: true },
  },
  required: ['field', 'rule', 'message'],
};

export function answersOf(plan: Plan, view: View): Record<string, Answer> {
  const occurrence = { instance: undefined, requestId: undefined, locale: view.locale };
  const problems = problemsOf(plan).map((problem) => detailsOf(problem, plan, occurrence).details);
  const answers: Record<string, Answer> = {};
  for (const [status, same] of Map.groupBy(problems, (problem) => problem.status)) {
    answers[status] = {
      description: [...new Set(same.map(({ title, code }) => `${title} (code ${code})`))].join(', '),
      ...(status === 401 && { headers: { 'WWW-Authenticate': { schema: TEXT } } }),
      content: problemContent(same, plan, view),
    };
  }
  for (const status of new Set([plan.status, ...plan.responses.keys()])) {
    const [result, problem] = [resultOf(status, plan, view), answers[status]];
    answers[status] = problem ? either(result, problem) : result;
  }
  answers.default = plan.enforce
    ? { description: 'Any other problem', content: problemContent([], plan, view) }
    : { description: 'Any other answer of the handler', content: { '*/*': {} } };
  return answers;
}

/** A status that both the handler's result and a problem may have. */
function either(result: Answer, problem: Answer): Answer {
  const content = { ...problem.content };
  for (const [type, media] of Object.entries(result.content ?? {})) {
    const rival = content[type];
    content[type] = media.schema && rival?.schema ? { ...rival, schema: anyOf([media.schema, rival.schema]) } : media;
  }
  return { ...problem, description: prose(result.description, problem.description) as string, content };
}

function resultOf(status: number, plan: Plan, view: View): Answer {
  if (hasNoBody(status)) return { description: 'No content' };
  const schema = schemaFor(plan, status)?.schema;
  const data = schema && valueSchema(schema, view);
  if (status < 300) return { description: 'Success', content: successContent(status, data, plan, view) };
  // From 300 on, a result gets no envelope.
  if (!data) return { description: 'The result, if there is one', content: { '*/*': {} } };
  return { description: 'The result', content: { [JSON_TYPE]: { schema: data } } };
}

function successContent(
  status: number,
  data: JsonSchema | undefined,
  plan: Plan,
  view: View,
): Record<string, MediaType> {
  const json = { [JSON_TYPE]: { schema: inEnvelope(data ?? {}, plan, view) } };
  const produces = status === plan.status ? plan.produces : undefined;
  // Without a schema, nothing says that the function does not answer with `respond.raw`.
  if (!produces) return data ? json : { ...json, '*/*': {} };

  const raw = Object.fromEntries(produces.map((type) => [type, rawContent(type, data)]));
  // Beside a stream of events, the schema describes those events.
  const sendsJson = produces.includes(JSON_TYPE) || (data && !produces.some(isEventStream));
  return sendsJson ? { ...raw, ...json } : raw;
}

function isEventStream(mediaType: string): boolean {
  return mediaType.startsWith('text/event-stream');
}

function rawContent(mediaType: string, data: JsonSchema | undefined): MediaType {
  if (isEventStream(mediaType)) {
    const description = 'The data of each event, as JSON. After a failure, the last event is named `problem`.';
    return { schema: { type: 'array', items: data ?? {}, description } };
  }
  if (/[/+]json\b/.test(mediaType)) return {};
  return { schema: mediaType.startsWith('text/') ? TEXT : { ...TEXT, format: 'binary' } };
}

function inEnvelope(data: JsonSchema, { envelope, enforce }: Plan, view: View): JsonSchema {
  const { code } = envelope;
  const head: [JsonSchema, JsonSchema] = [
    { type: typeof code as 'number' | 'string', examples: [code] },
    { ...TEXT, examples: [successMessage(envelope, view.locale, undefined)] },
  ];
  if (!envelope.enabled || !enforce) return data;
  const usual = envelopeOf(envelope, [...head, data], { meta: META });
  if (!envelope.keepWrapped) return usual;
  const own = envelopeOf({ ...envelope, omitNull: true }, [CODE, TEXT, anyOf([data, { type: 'null' }])]);
  return { anyOf: [usual, { ...own, description: "The function's own envelope, which may have no data." }] };
}

function envelopeOf(
  envelope: Plan['envelope'],
  members: JsonSchema[],
  optional: Record<string, JsonSchema> = {},
): JsonSchema {
  const { code, message, data } = envelope.keys;
  const keys = [code, message, data];
  return {
    type: 'object',
    properties: {
      ...Object.fromEntries(keys.map((key, at) => [key, members[at] as JsonSchema])),
      ...(!keys.includes('meta') && optional),
    },
    required: envelope.omitNull ? [code, message] : keys,
    // Only a call of `extra` could tell which members it adds.
    additionalProperties: envelope.extra !== undefined,
  };
}

/** One of each problem that the contract alone shows to be possible. */
function problemsOf(plan: Plan): Problem[] {
  const { parts, check, auth, roles, throws, handleErrors } = plan;
  const callers = [auth && new Problem(401), roles.length > 0 && new Problem(403)];
  // Under `enforce: false`, every other answer is the handler's own.
  if (!plan.enforce) return callers.filter((problem) => problem instanceof Problem);

  const { body, texts } = parts;
  const judged = body ? 'body' : (texts.at(-1)?.name ?? (check && 'query'));
  const hasFields = texts.some(({ name }) => name === 'query' || name === 'cookies');
  return [
    judged && new ValidationError([{ in: judged, field: 'name', rule: 'required', message: '{required}' }]),
    body && malformed('json'),
    // A name such as `a[b][c]…` that nests too deep.
    hasFields && new Problem(400),
    ...callers,
    (body ?? hasFields) && new Problem(413),
    body && new Problem(415),
    ...(handleErrors ? [...throws.map((make) => (make as () => Problem)()), new Problem(500)] : []),
    invalidResponse(undefined),
    new Problem(504),
  ].filter((problem) => problem instanceof Problem);
}

/** Any code may throw `new Problem(status)`, so the known problems are examples, and the schema takes every problem. */
function problemContent(problems: ProblemDetails[], plan: Plan, view: View): Record<string, MediaType> {
  const { errorFormat, errorSchema, envelope } = plan;
  if (typeof errorFormat === 'function') {
    if (!errorSchema) return { [JSON_TYPE]: { schema: {} }, '*/*': {} };
    return { [JSON_TYPE]: { schema: valueSchema(errorSchema, view) } };
  }

  const named = (name: string, schema: JsonSchema): JsonSchema => refTo(share(view.components.schemas, name, schema));
  const errors: JsonSchema = { type: 'array', items: named('FieldError', FIELD_ERROR) };
  const media = (schema: JsonSchema, bodyOf: (problem: ProblemDetails) => unknown): MediaType => {
    const examples: NonNullable<MediaType['examples']> = {};
    for (const problem of problems) {
      share(examples, nameOf(problem), { summary: problem.title, value: bodyOf(problem) });
    }
    return { schema, ...(problems.length > 0 && { examples }) };
  };
  if (errorFormat !== 'envelope')
    return { 'application/problem+json': media(named('Problem', problemSchema(errors)), (problem) => problem) };

  const { code, message, data } = envelope.keys;
  const schema = envelopeOf(envelope, [CODE, TEXT, { anyOf: [errors, TEXT, { type: 'null' }] }]);
  return {
    [JSON_TYPE]: media(named('ProblemEnvelope', schema), (problem) => ({
      [code]: problem.code,
      [message]: problem.title,
      [data]: problem.errors ?? problem.detail ?? (envelope.omitNull ? undefined : null),
    })),
  };
}

function nameOf({ type, status }: ProblemDetails): string {
  return type === 'about:blank' ? `status-${status}` : type.replace(/^.*[/:#]/, '');
}

function problemSchema(errors: JsonSchema): JsonSchema {
  return {
    type: 'object',
    description: 'Problem details (RFC 9457).',
    properties: {
      type: TEXT,
      title: TEXT,
      status: { type: 'integer', minimum: 400, maximum: 599 },
      detail: TEXT,
      instance: { ...TEXT, description: "The request's path." },
      code: CODE,
      requestId: TEXT,
      errors,
      truncated: { const: true, description: 'There may be more errors than are listed.' },
    },
    required: ['type', 'title', 'status', 'code'],
    additionalProperties: true,
  };
}
