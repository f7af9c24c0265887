export { type Api, createApi } from './api/create-api.ts';
export * from './browser.ts';
export type { HttpEvent, RequestInput } from './contract/input.ts';
export type { Auth, Settings } from './contract/settings.ts';
export { type Reply, respond } from './http/reply.ts';
export type { Handler, HttpResponse } from './middy/handler.ts';
export type { ProblemDetails } from './problems/details.ts';
export type { Logger } from './problems/log.ts';
