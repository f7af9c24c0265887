// As much of Serverless Framework as the plugin uses.

export interface FunctionConfig {
  handler?: string;
  runtime?: string;
  timeout?: number;
  environment?: Record<string, unknown>;
  url?: boolean | { authorizer?: string; invokeMode?: string };
  events?: EventConfig[];
}

export interface GatewayEvent {
  method?: string;
  path: string;
  authorizer?: string | { type?: string };
  integration?: string;
  async?: boolean;
  timeoutInMillis?: number;
  response?: { transferMode?: string };
}

export interface EventConfig {
  http?: string | GatewayEvent;
  httpApi?: string | GatewayEvent;
  alb?: { conditions?: { path?: string | string[]; method?: string | string[] } };
  sqs?: string | { functionResponseType?: string };
}

export interface Resource {
  Type?: string;
  Properties?: Record<string, unknown>;
}

export interface Service {
  provider: {
    runtime?: string;
    timeout?: number;
    environment?: Record<string, unknown>;
    apiGateway?: { restApiId?: unknown; binaryMediaTypes?: string[]; timeoutInMillis?: number };
  };
  functions: Record<string, FunctionConfig>;
  resources?: { Resources?: Record<string, Resource> };
  custom?: { lambdaGate?: { ignore?: string[] } };
}

export interface Serverless {
  serviceDir: string;
  service: Service;
  classes: { Error: new (message: string, code: string) => Error };
  configSchemaHandler: { defineCustomProperties(schema: object): void };
  /** serverless-esbuild keeps its settings in `buildOptions`. */
  pluginManager: { plugins: { buildOptions?: Record<string, unknown> }[] };
  getProvider(name: 'aws'): { naming: { getLambdaLogicalId(name: string): string } };
}

export interface Utilities {
  log: Record<'info' | 'notice' | 'warning', (message: string) => void>;
}

/** The functions that have a handler in JavaScript or TypeScript. An image has no `handler`. */
export function nodeFunctions({ functions, provider }: Service): string[] {
  return Object.entries(functions)
    .filter(([, { handler, runtime = provider.runtime ?? 'nodejs' }]) => handler && runtime.startsWith('nodejs'))
    .map(([name]) => name);
}

export function ignoredIn(service: Service): string[] {
  return service.custom?.lambdaGate?.ignore ?? [];
}
