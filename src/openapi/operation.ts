import type { Options } from '../contract/options.ts';
import { READERS } from '../http/body.ts';
import type { Route } from '../http/route.ts';
import { en } from '../messages/en.ts';
import type { Part } from '../messages/errors.ts';
import { answersOf } from './answers.ts';
import type { Context, Shared } from './context.ts';
import { anyOf, type MediaType, type Operation, prose, quoted, type RequestBody } from './document.ts';
import { choicesOf, isPicked, type Root, requestSchema } from './groups.ts';
import type { RoutedDeclaration } from './handlers.ts';
import { commaListsIn, conditionsOf, encodingOf, namedParameters, pathParameters } from './parameters.ts';
import { mayBeUndefined } from './pipe.ts';
import { schemaOf } from './schema.ts';
import { securityOf } from './security.ts';

/** OpenAPI says these in other places, and tools ignore a parameter with such a name. */
const RESERVED_HEADERS = /^(accept|authorization|content-type)$/i;

/** `shown` is the route that names the path in the document, with the method of this operation. */
export function operationOf(declaration: RoutedDeclaration, shown: Route, shared: Shared): Operation {
  const { options, route, takesBody } = declaration;
  const { operationId, summary, description, deprecated, tags, groups, group, timeZone } = options;
  const { components } = shared;
  const base = {
    ...shared,
    locale: options.locales?.[0] ?? en,
    hasCaller: Boolean(options.auth),
    opened: new Set<object>(),
  };
  const context: Context = {
    ...base,
    side: 'text',
    takesClockTimes: timeZone !== undefined,
    groups: group ? groups : undefined,
  };

  const parts = (['path', 'query', 'headers', 'cookies'] as const).map((part) => {
    const schemas = schemasOf(options, part);
    const json = anyOf(schemas.map((schema) => schemaOf(schema, context)));
    return part === 'path'
      ? pathParameters(json, route, shown, components)
      : namedParameters(part, json, components, commaListsIn(schemas));
  });
  const own = parts.flatMap((part) => part.parameters);
  const reserved = own.filter((each) => each.in === 'header' && RESERVED_HEADERS.test(each.name));
  const authorization = reserved.find(({ name }) => name.toLowerCase() === 'authorization');
  const parameters = [...own.filter((each) => !reserved.includes(each)), ...conditionsOf(options, shown.method, own)];
  return {
    operationId,
    // Linters ask for a summary, and tools list an operation by it.
    summary: summary ?? `${shown.method} ${shown.path}`,
    description: prose(
      description,
      ...notesOn(options),
      ...parts.map(({ note }) => note),
      ...reserved.map(({ name, schema }) => `The header ${quoted([name])} must match \`${JSON.stringify(schema)}\`.`),
    ),
    tags,
    deprecated: deprecated ? true : undefined,
    parameters: parameters.length > 0 ? parameters : undefined,
    requestBody: takesBody ? requestBodyOf(options, context) : undefined,
    responses: answersOf(options, shown, { ...base, side: 'result' }),
    security: securityOf(options, authorization, components),
  };
}

function notesOn(options: Options): (string | false | undefined)[] {
  const { roles, group, view, check, coerce, blankAsAbsent, blankAsNull, timeZone, deprecated } = options;
  const { since, sunset } = typeof deprecated === 'object' ? deprecated : {};
  const dayOf = (date: Date | string): string => new Date(date).toISOString().slice(0, 'YYYY-MM-DD'.length);
  return [
    since && `Deprecated since ${dayOf(since)}.${sunset ? ` It may stop answering on ${dayOf(sunset)}.` : ''}`,
    ...roles.map((list, at) => `The caller ${at > 0 ? 'also ' : ''}needs one of these roles: ${quoted(list)}.`),
    isPicked(group) &&
      'The server picks the rules for each request, so a request that fits one option may still be refused.',
    isPicked(view) && 'The server picks the fields of each answer.',
    check && 'The server also checks the parts of the request against each other.',
    coerce && 'In JSON, a number or a boolean may also be sent as text, such as `"1"`.',
    blankAsAbsent && 'Text of only white space counts as not sent.',
    blankAsNull && 'Empty or blank text is `null` where a field may be `null`.',
    timeZone && `A time with no offset is read in the zone ${timeZone}.`,
  ];
}

/** One part, as each group that may be picked takes it. */
function schemasOf(options: Options, part: Part): Root[] {
  const schema = options[part];
  if (!schema) return [];
  return choicesOf(options.group).map((names) => requestSchema(options, schema, names, part === 'body'));
}

function requestBodyOf(options: Options, context: Context): RequestBody {
  const bodies = schemasOf(options, 'body');
  const content = options.consumes.map((kind): [string, MediaType] => {
    const { mediaType, gives } = typeof kind === 'string' ? READERS[kind] : kind;
    if (bodies.length === 0) return [mediaType, {}];
    const reading: Context = { ...context, side: gives === 'text' ? 'text' : 'json', hasCurrent: !!options.current };
    const schema = anyOf(bodies.map((body) => schemaOf(body, reading)));
    const encoding = /form/.test(mediaType) ? encodingOf(schema, context.components, commaListsIn(bodies)) : {};
    return [mediaType, { schema, ...encoding }];
  });
  const required = bodies.length > 0 && !bodies.some((body) => mayBeUndefined(body, 'json'));
  return { required, content: Object.fromEntries(content) };
}
