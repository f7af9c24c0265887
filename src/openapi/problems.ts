// The problems that a function may answer with, in its api's format.
import { mistake } from '../basics/mistake.ts';
import type { Options } from '../contract/options.ts';
import { Reply } from '../http/reply.ts';
import type { Method } from '../http/route.ts';
import { PARTS } from '../messages/errors.ts';
import { invalidResponse, malformed } from '../problems/builtin.ts';
import { detailsOf, type ProblemDetails } from '../problems/details.ts';
import { Problem, ValidationError } from '../problems/problem.ts';
import { isGrouped } from '../validation/index.ts';
import { refTo, share } from './components.ts';
import type { Context } from './context.ts';
import { type Answer, JSON_TYPE, type JsonSchema, type MediaType, NULL, TEXT } from './document.ts';
import { rootOf } from './groups.ts';
import { isRead } from './parameters.ts';
import { valueSchema } from './schema.ts';

export const CODE: JsonSchema = { type: ['number', 'string'] };

export function problemAnswers(options: Options, method: Method, context: Context): Record<string, Answer> {
  const occurrence = { instance: undefined, requestId: undefined, locale: context.locale };
  const problems = problemsOf(options, method).map((problem) => detailsOf(problem, options, occurrence).details);
  const answers: Record<string, Answer> = {};
  for (const [status, same] of Map.groupBy(problems, (problem) => problem.status)) {
    answers[status] = {
      description: [...new Set(same.map(({ title, code }) => `${title} (code ${code})`))].join(', '),
      ...(status === 401 && { headers: { 'WWW-Authenticate': { schema: TEXT } } }),
      content: contentOf(same, options, context),
    };
  }
  if (!options.enforce) return { ...answers, default: { description: 'Any other answer', content: { '*/*': {} } } };
  const content = Object.entries(contentOf(problems, options, context)).map(([type, media]) => [
    type,
    { ...media, examples: undefined },
  ]);
  return { ...answers, default: { description: 'Any other problem', content: Object.fromEntries(content) } };
}

/** One of each problem that the contract alone shows to be possible. */
function problemsOf(options: Options, method: Method): Problem[] {
  const { body, query, cookies, check, auth, roles, throws, handleErrors, current, etag, requireMatch } = options;
  const callers = [auth && new Problem(401), roles.length > 0 && new Problem(403)];
  // Under `enforce: false`, every other answer is the handler's own.
  if (!options.enforce) return callers.filter((problem) => problem instanceof Problem);

  const judged = PARTS.findLast((part) => options[part]) ?? (check && 'query');
  const hasFields = query ?? cookies;
  const isConditional = current && etag && !isRead(method);
  return [
    judged && new ValidationError([{ in: judged, field: 'name', rule: 'required', message: '{required}' }]),
    body && malformed('json'),
    // A name such as `a[b][c]…` that nests too deep.
    hasFields && new Problem(400),
    ...callers,
    current && new Problem(404),
    isConditional && new Problem(412),
    (body ?? hasFields) && new Problem(413),
    body && new Problem(415),
    isConditional && requireMatch && new Problem(428),
    ...(handleErrors ? [...throws.map((make) => (make as () => Problem)()), new Problem(500)] : []),
    invalidResponse(undefined),
    new Problem(504),
  ].filter((problem) => problem instanceof Problem);
}

/** Any code may throw `new Problem(status)`, so the known problems are examples, and the schema takes every problem. */
function contentOf(problems: ProblemDetails[], options: Options, context: Context): Record<string, MediaType> {
  const { errorFormat, errorSchema, envelope } = options;
  if (typeof errorFormat === 'function') {
    if (errorSchema && isGrouped(errorSchema)) {
      throw mistake('`errorSchema` has a g.field or g.rule. Write g.view(schema, group) in its place.');
    }
    const schema = errorSchema ? valueSchema(rootOf(errorSchema), context) : {};
    const content = Object.fromEntries(problems.map((problem) => [mediaTypeOf(errorFormat, problem), { schema }]));
    // Without a schema, nothing says that a real request gets the same type.
    return errorSchema ? content : { ...content, '*/*': {} };
  }

  const named = (name: string, schema: JsonSchema): JsonSchema =>
    refTo(share(context.components.schemas, name, schema));
  const errors: JsonSchema = { type: 'array', items: named('FieldError', fieldErrorSchema()) };
  const media = (schema: JsonSchema, bodyOf: (problem: ProblemDetails) => unknown): MediaType => {
    const examples: NonNullable<MediaType['examples']> = {};
    for (const problem of problems) {
      share(examples, nameOf(problem), { summary: problem.title, value: bodyOf(problem) });
    }
    return { schema, examples };
  };
  if (errorFormat === 'problem') {
    return { 'application/problem+json': media(named('Problem', problemSchema(errors)), (problem) => problem) };
  }

  const { code, message, data } = envelope.keys;
  const schema = envelopeOf(envelope, { code: CODE, message: TEXT, data: { anyOf: [errors, TEXT, NULL] } });
  return {
    [JSON_TYPE]: media(named('ProblemEnvelope', schema), (problem) => ({
      [code]: problem.code,
      [message]: problem.title,
      [data]: problem.errors ?? problem.detail ?? (envelope.omitNull ? undefined : null),
    })),
  };
}

/** Only a call shows under which type an `errorFormat` sends a problem. */
function mediaTypeOf(format: Exclude<Options['errorFormat'], string>, problem: ProblemDetails): string {
  try {
    const result = format(structuredClone(problem), { method: 'GET', url: '/', headers: {} });
    if (!(result instanceof Reply)) return JSON_TYPE;
    const headers = Object.entries(result.bare({ statusCode: problem.status }).headers ?? {});
    const [, type = JSON_TYPE] = headers.find(([name]) => name.toLowerCase() === 'content-type') ?? [];
    return String(type).replace(/\s*;.*/, '');
  } catch {
    // It may count on a real request.
    return '*/*';
  }
}

function nameOf({ type, status }: ProblemDetails): string {
  return type === 'about:blank' ? `status-${status}` : type.replace(/^.*[/:#]/, '');
}

export function envelopeOf(
  { keys, omitNull, extra }: Options['envelope'],
  { code, message, data }: Record<'code' | 'message' | 'data', JsonSchema>,
  optional: Record<string, JsonSchema> = {},
): JsonSchema {
  const members = { [keys.code]: code, [keys.message]: message, [keys.data]: data };
  return {
    type: 'object',
    // The first spread keeps the order, and the last keeps a member that is called `meta`.
    properties: { ...members, ...optional, ...members },
    required: omitNull ? [keys.code, keys.message] : Object.keys(members),
    // Only a call of `extra` could tell which members it adds.
    additionalProperties: extra !== undefined,
  };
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

function fieldErrorSchema(): JsonSchema {
  return {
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
}
