// What a handler says of itself. The router, OpenAPI, the local server and the command read this, and nothing else of it.

import { mistake } from '../basics/mistake.ts';
import { membersOf } from '../basics/values.ts';
import type { Route } from '../http/route.ts';
import type { WholeSchema } from '../schema/standard.ts';
import type { Options } from './options.ts';
import type { Trigger } from './settings.ts';

/** Of a handler from `api` or `api.wrap`, and of the middleware from `gate`. */
export interface HttpDeclaration {
  kind: 'http';
  /** The contract over its api's settings and the defaults. Schemas are as the user wrote them, with no group applied. */
  options: Options;
  /** With its prefix. */
  route: Route | undefined;
  /** The contract has a `body` or a `consumes`. */
  takesBody: boolean;
  /** The handler is an existing one, so its result may be a Lambda response. */
  isExisting: boolean;
}

export interface RouterDeclaration {
  kind: 'router';
  handlers: HttpDeclaration[];
  /** The segments of each base path. */
  bases: string[][];
}

/** Of a handler from `/events`. */
export interface MessageDeclaration {
  kind: 'message';
  trigger: Trigger;
  options: Pick<Options, 'body' | 'groups' | 'group'> & {
    reportBatchItemFailures?: boolean | undefined;
    from?: 'sns' | 'eventBridge' | 's3' | undefined;
    attributes?: WholeSchema | undefined;
    key?: WholeSchema | undefined;
  };
}

/** Of an `auth` function from `/auth`. */
export interface AuthDeclaration {
  kind: 'auth';
  /** OpenAPI's security scheme. */
  scheme?:
    | { type: 'http'; scheme: 'bearer' | 'basic'; bearerFormat?: 'JWT' }
    | { type: 'apiKey'; in: 'header'; name: string };
  /** It finds a caller only if the gateway has an authorizer. */
  readsAuthorizer?: boolean;
}

export type Declaration = HttpDeclaration | RouterDeclaration | MessageDeclaration | AuthDeclaration;

/** Registered, since the handler may come from another copy of the library. */
const DECLARATION = Symbol.for('lambda-gate.declaration');

export function withDeclaration<T extends object>(made: T, declaration: Declaration): T {
  return Object.defineProperty(made, DECLARATION, { value: declaration });
}

export function declarationOf(made: unknown): Declaration | undefined {
  return membersOf(made)[DECLARATION] as Declaration | undefined;
}

/** `reader` names the function that needs the declaration, for the mistake. */
export function httpDeclarationOf(handler: unknown, reader: string): HttpDeclaration {
  const declaration = declarationOf(handler);
  if (declaration?.kind !== 'http') throw mistake(`${reader} takes only handlers that api or api.wrap has made.`);
  return declaration;
}

const SETTINGS = Symbol.for('lambda-gate.settings');

export function rememberSettings<TApi extends object>(api: TApi, settings: Options): TApi {
  return Object.defineProperty(api, SETTINGS, { value: settings });
}

/** The settings of an api. `reader` names the function that needs them, for the mistake. */
export function settingsOf(api: unknown, reader: string): Options {
  const settings = membersOf(api)[SETTINGS] as Options | undefined;
  if (!settings) throw mistake(`${reader} takes an api that createApi has made.`);
  return settings;
}
