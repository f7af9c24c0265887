// `lambda-gate/client`: calls handlers by their contracts' types. Only types are imported from the rest of the library.
export { StreamProblem } from './answer.ts';
export { type ClientOptions, createClient } from './create-client.ts';
export type { Client, ClientInput, ClientResult } from './types.ts';
