// A function's events and URL, in one shape whichever way serverless.yml spells them.
import { type Segment, split } from '../http/route.ts';
import type { EventConfig, FunctionConfig, GatewayEvent, Resource, Serverless, Service } from './service.ts';

/** One way in which HTTP requests reach a function. */
export interface HttpTrigger {
  /** Its key in serverless.yml. */
  kind: 'http' | 'httpApi' | 'alb' | 'url';
  /** In upper case, or `ANY`. */
  method: string;
  /** As it was written, but always from a `/`. A `*` in it stands for any text. */
  path: string;
  /** A gateway's path, with the parameters that it gives. */
  segments: Segment[] | undefined;
  /** Whether the event that reaches the function has `requestContext.authorizer`. */
  hasAuthorizer: boolean;
  streams: boolean;
  /** How long the gateway waits for the function. */
  waitsSeconds: number | undefined;
}

export interface QueueTrigger {
  /** Its name under `resources`, unless it is an `sqs` event. */
  resource: string | undefined;
  readsFailures: boolean;
}

export interface Triggers {
  http: HttpTrigger[];
  /** These and the triggers of every other function with the same handler. A router's routes may be spread over them. */
  httpOfHandler: HttpTrigger[];
  queues: QueueTrigger[];
  timeoutSeconds: number;
  /** The REST API's list. `undefined` if another stack owns that API. */
  binaryMediaTypes: string[] | undefined;
}

const DEFAULT_FUNCTION_SECONDS = 6;
const DEFAULT_REST_MILLISECONDS = 29_000;
const HTTP_API_SECONDS = 30;

export function triggersOf(serverless: Serverless, name: string): Triggers {
  const { provider, functions, resources } = serverless.service;
  const { handler, events = [], timeout, url }: FunctionConfig = functions[name] ?? {};
  const sharingHandler = Object.values(functions).filter((each) => each.handler === handler);
  const logicalId = serverless.getProvider('aws').naming.getLambdaLogicalId(name);
  return {
    http: httpTriggers(events, url, provider),
    httpOfHandler: sharingHandler.flatMap((each) => httpTriggers(each.events ?? [], each.url, provider)),
    queues: [...queueEvents(events), ...queueResources(resources?.Resources ?? {}, logicalId)],
    timeoutSeconds: Number(timeout ?? provider.timeout ?? DEFAULT_FUNCTION_SECONDS),
    binaryMediaTypes: provider.apiGateway?.restApiId ? undefined : (provider.apiGateway?.binaryMediaTypes ?? []),
  };
}

function httpTriggers(events: EventConfig[], url: FunctionConfig['url'], provider: Service['provider']): HttpTrigger[] {
  const ofEvents = events.flatMap(({ http, httpApi, alb }) => {
    if (http) return restTrigger(spelledOut(http), provider) ?? [];
    if (httpApi) return httpApiTrigger(spelledOut(httpApi));
    return alb ? albTriggers(alb) : [];
  });
  return url ? [...ofEvents, urlTrigger(url === true ? {} : url)] : ofEvents;
}

/** An event may be written as `GET /users`, and an HTTP API's catch-all as `*`. */
function spelledOut(event: string | GatewayEvent): GatewayEvent {
  if (typeof event !== 'string') return event;
  const [method = '', path = '*'] = event.trim().split(/\s+/);
  return { method, path };
}

function restTrigger(event: GatewayEvent, provider: Service['provider']): HttpTrigger | undefined {
  // Any other integration builds an event of its own from a template.
  if (event.async || !/^(lambda|aws)[-_]proxy$/i.test(event.integration ?? 'lambda-proxy')) return undefined;
  const { authorizer } = event;
  // A REST API puts an IAM caller in `requestContext.identity` instead.
  const isIam = /^aws_iam$/i.test((typeof authorizer === 'object' ? authorizer?.type : authorizer) ?? '');
  return {
    kind: 'http',
    ...gatewayRoute(event),
    hasAuthorizer: Boolean(authorizer) && !isIam,
    streams: event.response?.transferMode?.toUpperCase() === 'STREAM',
    waitsSeconds: (event.timeoutInMillis ?? provider.apiGateway?.timeoutInMillis ?? DEFAULT_REST_MILLISECONDS) / 1000,
  };
}

function httpApiTrigger(event: GatewayEvent): HttpTrigger {
  const hasAuthorizer = Boolean(event.authorizer);
  return { kind: 'httpApi', ...gatewayRoute(event), hasAuthorizer, streams: false, waitsSeconds: HTTP_API_SECONDS };
}

function gatewayRoute({ method = '*', path }: GatewayEvent): Pick<HttpTrigger, 'method' | 'path' | 'segments'> {
  const upperCase = method === '*' ? 'ANY' : method.toUpperCase();
  if (path === '*') return { method: upperCase, path: '/*', segments: undefined };
  const segments = split(path).map((text): Segment => {
    const [, name, plus] = /^\{(.+?)(\+)?\}$/.exec(text) ?? [];
    return name ? { kind: plus ? 'rest' : 'parameter', text: name } : { kind: 'literal', text };
  });
  return { method: upperCase, path: `/${split(path).join('/')}`, segments };
}

const PLAIN = { segments: undefined, hasAuthorizer: false, streams: false, waitsSeconds: undefined };

function albTriggers({ conditions = {} }: NonNullable<EventConfig['alb']>): HttpTrigger[] {
  const methods = [conditions.method ?? 'ANY'].flat();
  const paths = [conditions.path ?? '/*'].flat();
  return methods.flatMap((method) => paths.map((path): HttpTrigger => ({ ...PLAIN, kind: 'alb', method, path })));
}

function urlTrigger({ authorizer, invokeMode }: Extract<FunctionConfig['url'], object>): HttpTrigger {
  const streams = invokeMode === 'RESPONSE_STREAM';
  return { ...PLAIN, kind: 'url', method: 'ANY', path: '/*', hasAuthorizer: Boolean(authorizer), streams };
}

function queueEvents(events: EventConfig[]): QueueTrigger[] {
  return events.flatMap(({ sqs }) =>
    sqs ? { resource: undefined, readsFailures: typeof sqs === 'object' && Boolean(sqs.functionResponseType) } : [],
  );
}

function queueResources(resources: Record<string, Resource>, logicalId: string): QueueTrigger[] {
  const namesFunction = new RegExp(`\\b${logicalId}\\b`);
  return Object.entries(resources).flatMap(([resource, { Type, Properties = {} }]) =>
    Type === 'AWS::Lambda::EventSourceMapping' && namesFunction.test(JSON.stringify(Properties.FunctionName))
      ? { resource, readsFailures: JSON.stringify(Properties.FunctionResponseTypes ?? []) !== '[]' }
      : [],
  );
}
