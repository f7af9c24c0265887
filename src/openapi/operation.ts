// One contract → one operation: what it takes, and from whom.

import { type Parts, TEXT_PARTS } from '../contract/parts.ts';
import type { Plan } from '../contract/plan.ts';
import type { Route } from '../http/route.ts';
import { en } from '../messages/en.ts';
import type { Schema } from '../schema/types.ts';
import { answersOf } from './answers.ts';
import { type Components, share } from './components.ts';
import {
  anyOf,
  type JsonSchema,
  type MediaType,
  type Operation,
  prose,
  quoted,
  type RequestBody,
  type SecurityScheme,
} from './document.ts';
import type { Side } from './models.ts';
import { commaListsIn, flatten, namedParameters, pathParameters, styleOf } from './parameters.ts';
import { mayBeUndefined, schemaOf } from './schema.ts';
import { type Shared, type View, viewOf } from './view.ts';

export function operationOf(plan: Plan, route: Route, shown: Route, shared: Shared): Operation {
  const { operationId, summary, description, deprecated, tags, roles, check, groupChoice } = plan;
  const { blankAsAbsent, blankAsNull, timeZone } = plan;
  const { components } = shared;
  const view = (side: Side): View => ({
    ...viewOf(side, plan.locales?.[0] ?? en, shared),
    takesClockTimes: timeZone !== undefined,
  });
  const parts = TEXT_PARTS.map((part) => {
    const schemas = partsOfEachGroup(plan).flatMap(
      ({ texts }) => texts.find(({ name }) => name === part)?.schema ?? [],
    );
    const json = anyOfGroups(schemas, view('text'));
    return part === 'path'
      ? pathParameters(json, route, shown, components)
      : namedParameters(part, json, components, commaListsIn(schemas));
  });
  const parameters = parts.flatMap((part) => part.parameters);
  return {
    operationId,
    summary,
    description: prose(
      description,
      ...roles.map((list, at) => `The caller ${at > 0 ? 'also ' : ''}needs one of these roles: ${quoted(list)}.`),
      ...parts.map(({ note }) => note),
      groupChoice &&
        'The server picks the rules for each request, so a request that fits one option may still be refused.',
      check && 'The server also checks the parts of the request against each other.',
      blankAsAbsent ? 'Text of only white space counts as not sent.' : undefined,
      blankAsNull ? 'Empty or blank text is `null` where a field may be `null`.' : undefined,
      timeZone && `A time with no offset is read in the zone ${timeZone}.`,
    ),
    tags,
    deprecated: deprecated || undefined,
    parameters: parameters.length > 0 ? parameters : undefined,
    requestBody: requestBodyOf(plan, view),
    responses: answersOf(plan, view('result')),
    security: securityOf(plan, components),
  };
}

function partsOfEachGroup({ parts, groupChoice }: Plan): Parts[] {
  return groupChoice ? [...groupChoice.partsByGroup.values()] : [parts];
}

/** One part, as any of the groups takes it. With no schema, it takes anything. */
function anyOfGroups(schemas: Schema[], view: View): JsonSchema {
  return anyOf(schemas.map((schema) => schemaOf(schema, view)));
}

function requestBodyOf(plan: Plan, view: (side: Side) => View): RequestBody | undefined {
  if (!plan.takesBody) return undefined;
  const bodies = partsOfEachGroup(plan).flatMap(({ body }) => body?.schema ?? []);
  const content = plan.consumes.map(({ mediaType, gives }): [string, MediaType] => {
    if (bodies.length === 0) return [mediaType, {}];
    const reading = view(gives === 'text' ? 'text' : 'json');
    const schema = anyOfGroups(bodies, reading);
    return [
      mediaType,
      { schema, ...(/form/.test(mediaType) && encodingOf(schema, reading.components, commaListsIn(bodies))) },
    ];
  });
  const required = bodies.length > 0 && !bodies.some((body) => mayBeUndefined(body, view('json')));
  return { required, content: Object.fromEntries(content) };
}

function encodingOf(schema: JsonSchema, components: Components, commaLists: Set<string>): Pick<MediaType, 'encoding'> {
  const nested = flatten(schema, components).fields.flatMap((field) => {
    const style = styleOf(field, components, commaLists);
    return style ? [[field.name, style] as const] : [];
  });
  return nested.length > 0 ? { encoding: Object.fromEntries(nested) } : {};
}

function securityOf({ auth, roles, anonymous }: Plan, components: Components): Operation['security'] {
  if (!auth) return undefined;
  const { scheme = 'Bearer', format } = auth;
  const name = share(components.securitySchemes, scheme.toLowerCase() || 'token', schemeOf(scheme, format));
  // One requirement asks for all its roles, and a list of them for any one.
  const enough = roles.reduce<string[][]>(
    (sets, list) => sets.flatMap((set) => list.map((role) => [...new Set([...set, role])])),
    [[]],
  );
  return [...enough.map((set) => ({ [name]: set })), ...(anonymous ? [{}] : [])];
}

/** Tools know only the registered HTTP schemes. Any other word they can send only as a part of the header's value. */
function schemeOf(word: string, format: string | undefined): SecurityScheme {
  const scheme = word.toLowerCase();
  if (scheme === 'bearer') return { type: 'http', scheme, bearerFormat: format };
  if (scheme === 'basic') return { type: 'http', scheme };
  const value = `${word} <${format ?? 'token'}>`.trimStart();
  return { type: 'apiKey', in: 'header', name: 'Authorization', description: `\`${value}\`` };
}
