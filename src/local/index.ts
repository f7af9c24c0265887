// `lambda-gate/local`: handlers behind `fetch`, or behind a server on loopback.
export { type LocalServer, type ServeOptions, serve } from './serve.ts';
export { type LocalOptions, toFetch } from './to-fetch.ts';
