// `lambda-gate/openapi`: the contracts of some handlers as an OpenAPI 3.1 document.

import { mistake } from '../basics/mistake.ts';
import { aList, checkOptions } from '../basics/options.ts';
import { isRecord } from '../basics/values.ts';
import type { Route } from '../http/route.ts';
import type { Handler } from '../middy/handler.ts';
import { type Entry, tableOf } from '../router/table.ts';
import type { Components } from './components.ts';
import { type Info, jsonOf, type OpenApiDocument, type Operation, type Server } from './document.ts';
import { operationOf } from './operation.ts';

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
  });
  const { info, handlers, servers } = options;
  if (!info || !handlers) throw mistake('openapi needs `info` and `handlers`.');

  const components: Components = { schemas: {}, securitySchemes: {} };
  const table = tableOf(handlers, 'openapi').sort((a, b) => handlers.indexOf(a.handler) - handlers.indexOf(b.handler));
  // To OpenAPI, `/users/{id}` and `/users/{name}` are one path, and it has no `{rest+}`.
  const paths = [...Map.groupBy(table, ({ route }) => pathOf(route).replace(/\{.*?\}/g, '{}')).values()].map(
    (entries) => {
      const shown = (entries[0] as Entry).route;
      return [pathOf(shown), operationsOf(entries, shown, components)];
    },
  );
  return JSON.parse(jsonOf({ openapi: '3.1.0', info, servers, paths: Object.fromEntries(paths), components }));
}

function isInfo(value: unknown): boolean {
  return isRecord(value) && typeof value.title === 'string' && typeof value.version === 'string';
}

function pathOf({ segments }: Route): string {
  return `/${segments.map(({ kind, text }) => (kind === 'literal' ? text : `{${text}}`)).join('/')}`;
}

function operationsOf(entries: Entry[], shown: Route, components: Components): Record<string, Operation> {
  // As in the router, a parameter wins over the rest of the path, and then a method over ANY.
  const rank = ({ route }: Entry): number =>
    2 * Number(route.segments.at(-1)?.kind === 'rest') + Number(route.method === 'ANY');
  const operations: Record<string, Operation> = {};
  for (const { route, plan } of entries.toSorted((a, b) => rank(a) - rank(b))) {
    const operation = operationOf(plan, route, shown, components);
    if (route.method === 'HEAD') for (const answer of Object.values(operation.responses)) answer.content = undefined;
    for (const method of route.method === 'ANY' ? ANY : [route.method.toLowerCase()]) operations[method] ??= operation;
  }
  return operations;
}
