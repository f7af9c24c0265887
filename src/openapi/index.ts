// `lambda-gate/openapi`: the contracts of some handlers as an OpenAPI 3.1 document.

import { mistake } from '../basics/mistake.ts';
import { aList, checkOptions } from '../basics/options.ts';
import { isRecord } from '../basics/values.ts';
import type { Route } from '../http/route.ts';
import { en } from '../messages/en.ts';
import type { Handler } from '../middy/handler.ts';
import { type Entry, tableOf } from '../router/table.ts';
import { aWholeSchema } from '../schema/option.ts';
import type { WholeSchema } from '../schema/standard.ts';
import { type Components, renamed } from './components.ts';
import type { Info, OpenApiDocument, Operation, Server } from './document.ts';
import { Models } from './models.ts';
import { operationOf } from './operation.ts';
import { schemaOf } from './schema.ts';
import { type Shared, viewOf } from './view.ts';

export type { OpenApiDocument };

export interface OpenApiOptions {
  /**
   * OpenAPI's Info Object.
   * @example { title: 'Users', version: '1.0.0' }
   */
  info: Info;
  /** Made by `api` or `api.wrap`, each with a `route`. */
  handlers: readonly Handler[];
  /**
   * Where the routes are served, with any stage or base path.
   * @example [{ url: 'https://api.example.com/v1' }]
   */
  servers?: readonly Server[] | undefined;
  /**
   * Models to describe once, under a name. A grouped model gets a component for each group that is used.
   * @example { User } // UserCreate, UserView
   */
  schemas?: Readonly<Record<string, WholeSchema>> | undefined;
}

const ANY = ['get', 'post', 'put', 'patch', 'delete'];

/**
 * Describes the handlers from their contracts, without calling any.
 *
 * @example
 * const document = openapi({ info: { title: 'Users', version: '1.0.0' }, handlers: [createUser, getUser] });
 */
export function openapi(options: OpenApiOptions): OpenApiDocument {
  checkOptions('openapi', options, {
    info: { accepts: isInfo, wanted: 'an object with a title and a version, both text' },
    handlers: aList,
    servers: aList,
    schemas: { accepts: areModels, wanted: 'an object of schemas, whose names hold only letters, digits, _, . and -' },
  });
  const { info, handlers, servers, schemas = {} } = options;
  if (!info || !handlers) throw mistake('openapi needs `info` and `handlers`.');

  const components: Components = { schemas: {}, securitySchemes: {} };
  const shared: Shared = { components, models: new Models(schemas, components) };
  const table = tableOf(handlers, 'openapi').sort((a, b) => handlers.indexOf(a.handler) - handlers.indexOf(b.handler));
  // To OpenAPI, `/users/{id}` and `/users/{name}` are one path, and it has no `{rest+}`.
  const paths = [...Map.groupBy(table, ({ route }) => pathOf(route).replace(/\{.*?\}/g, '{}')).values()].map(
    (entries) => {
      const shown = (entries[0] as Entry).route;
      return [pathOf(shown), operationsOf(entries, shown, shared)] as const;
    },
  );
  refuseRepeatedIds(paths.flatMap(([, operations]) => Object.values(operations)));
  for (const model of shared.models.unused()) schemaOf(model, viewOf('result', en, shared));

  const document = { openapi: '3.1.0', info, servers, paths: Object.fromEntries(paths), components };
  // The copy has no member that is `undefined`, and no list that is read-only.
  return renamed(document as OpenApiDocument, shared.models.finalNames());
}

function areModels(value: unknown): boolean {
  return (
    isRecord(value) &&
    Object.entries(value).every(([name, model]) => /^[\w.-]+$/.test(name) && aWholeSchema.accepts(model))
  );
}

function refuseRepeatedIds(operations: Operation[]): void {
  const ids = operations.flatMap(({ operationId }) => operationId ?? []);
  const repeated = ids.find((id, index) => ids.indexOf(id) < index);
  if (repeated !== undefined) throw mistake(`two contracts have the operationId "${repeated}". Give each its own.`);
}

function isInfo(value: unknown): boolean {
  return isRecord(value) && typeof value.title === 'string' && typeof value.version === 'string';
}

function pathOf({ segments }: Route): string {
  return `/${segments.map(({ kind, text }) => (kind === 'literal' ? text : `{${text}}`)).join('/')}`;
}

function operationsOf(entries: Entry[], shown: Route, shared: Shared): Record<string, Operation> {
  // As in the router, a parameter wins over the rest of the path, and then a method over ANY.
  const rank = ({ route }: Entry): number =>
    2 * Number(route.segments.at(-1)?.kind === 'rest') + Number(route.method === 'ANY');
  const operations: Record<string, Operation> = {};
  for (const { route, plan } of entries.toSorted((a, b) => rank(a) - rank(b))) {
    const operation = operationOf(plan, route, shown, shared);
    if (route.method === 'HEAD') for (const answer of Object.values(operation.responses)) answer.content = undefined;
    if (route.method !== 'ANY') operations[route.method.toLowerCase()] ??= operation;
    else for (const method of ANY) operations[method] ??= forOneMethod(operation, method);
  }
  return operations;
}

/** Each operation needs an id of its own. */
function forOneMethod(operation: Operation, method: string): Operation {
  return { ...operation, operationId: operation.operationId && `${operation.operationId}_${method}` };
}
