import type { Options } from '../contract/options.ts';
import { successMessage } from '../http/envelope.ts';
import { hasNoBody } from '../http/response.ts';
import type { Route } from '../http/route.ts';
import type { WholeSchema } from '../schema/standard.ts';
import type { Context } from './context.ts';
import { type Answer, anyOf, JSON_TYPE, type JsonSchema, type MediaType, NULL, TEXT } from './document.ts';
import { choicesOf, rootOf, viewSchema } from './groups.ts';
import { flatten, isRead } from './parameters.ts';
import { CODE, envelopeOf, problemAnswers } from './problems.ts';
import { schemaOf, valueSchema } from './schema.ts';

const META: JsonSchema = { description: 'What the function says about the data, if anything, such as a total.' };

export function answersOf(options: Options, { method }: Route, context: Context): Record<string, Answer> {
  const answers = problemAnswers(options, method, context);
  for (const status of new Set([options.status, ...Object.keys(options.responses ?? {}).map(Number)])) {
    const [result, problem] = [resultOf(status, options, context), answers[status]];
    answers[status] = problem ? either(result, problem) : result;
  }
  if (options.etag && options.current && isRead(method)) {
    answers[304] = { description: 'The record still has the version in `If-None-Match`.', headers: etagHeader() };
  }
  const deprecation = deprecationHeaders(options);
  for (const answer of Object.values(answers)) {
    if (method === 'HEAD') answer.content = undefined;
    if (deprecation) answer.headers = { ...answer.headers, ...deprecation };
  }
  return answers;
}

/** A status that both the handler's result and a problem may have. */
function either(result: Answer, problem: Answer): Answer {
  const content = { ...problem.content };
  for (const [type, media] of Object.entries(result.content ?? {})) {
    const rival = content[type];
    content[type] = media.schema && rival?.schema ? { ...rival, schema: anyOf([media.schema, rival.schema]) } : media;
  }
  return { ...problem, description: `${result.description}\n\n${problem.description}`, content };
}

function resultOf(status: number, options: Options, context: Context): Answer {
  const headers = status < 300 ? successHeaders(options, context) : undefined;
  if (hasNoBody(status)) return { description: 'No content', headers };
  const schema = options.responses?.[status] ?? (status < 300 ? options.response : undefined);
  const data = schema && dataOf(schema, options, context);
  if (status < 300) return { description: 'Success', headers, content: successContent(status, data, options, context) };
  // From 300 on, a result gets no envelope.
  if (!data) return { description: 'The result, if there is one', content: { '*/*': {} } };
  return { description: 'The result', content: { [JSON_TYPE]: { schema: data } } };
}

function dataOf(schema: WholeSchema, options: Options, context: Context): JsonSchema {
  const { view, groups } = options;
  const viewing = { ...context, groups: view ? groups : undefined };
  return anyOf(choicesOf(view).map((names) => valueSchema(viewSchema(options, schema, names), viewing)));
}

function successHeaders({ responseHeaders, etag }: Options, context: Context): Answer['headers'] {
  if (!responseHeaders && !etag) return undefined;
  const json = responseHeaders ? schemaOf(rootOf(responseHeaders), { ...context, side: 'text' }) : {};
  // `content` says the media type, and tools ignore such a header.
  const fields = flatten(json, context.components).fields.filter(({ name }) => !/^content-type$/i.test(name));
  const own = fields.map(({ name, required, schema }) => [name, { description: schema.description, required, schema }]);
  return { ...(etag && etagHeader()), ...Object.fromEntries(own) };
}

function etagHeader(): Answer['headers'] & object {
  return { ETag: { description: "The record's version.", schema: TEXT } };
}

function deprecationHeaders({ deprecated }: Options): Answer['headers'] {
  const { since, sunset } = typeof deprecated === 'object' ? deprecated : {};
  if (!since) return undefined;
  return {
    Deprecation: { description: 'When the operation was, or will be, deprecated (RFC 9745).', schema: TEXT },
    ...(sunset && { Sunset: { description: 'When the operation may stop answering (RFC 8594).', schema: TEXT } }),
  };
}

function successContent(
  status: number,
  data: JsonSchema | undefined,
  options: Options,
  context: Context,
): Record<string, MediaType> {
  const json = { [JSON_TYPE]: { schema: inEnvelope(data ?? {}, options, context) } };
  const produces = status === options.status ? options.produces : undefined;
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

function inEnvelope(data: JsonSchema, { envelope, enforce }: Options, { locale }: Context): JsonSchema {
  if (!envelope.enabled || !enforce) return data;
  const code: JsonSchema = { type: typeof envelope.code === 'number' ? 'number' : 'string', examples: [envelope.code] };
  const message = { ...TEXT, examples: [successMessage(envelope, locale, undefined)] };
  const usual = envelopeOf(envelope, { code, message, data }, { meta: META });
  if (!envelope.keepWrapped) return usual;
  const own = envelopeOf({ ...envelope, omitNull: true }, { code: CODE, message: TEXT, data: anyOf([data, NULL]) });
  return { anyOf: [usual, { ...own, description: "The function's own envelope, which may have no data." }] };
}
