export { type Api, createApi } from './api/create-api.ts';
export type { Handler, HttpResponse } from './api/handler.ts';
export * from './browser.ts';
export { type Reply, respond } from './http/reply.ts';
export type { HttpEvent, RequestInput } from './middleware/input.ts';
export type { Auth, Settings } from './middleware/options.ts';
export type { ProblemDetails } from './problems/details.ts';
export type { Logger } from './problems/log.ts';
