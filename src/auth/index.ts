// `lambda-gate/auth`: two ways to find out who is calling.
export { authorizer } from './authorizer.ts';
export type { BearerOptions } from './bearer.ts';
export { bearer } from './bearer.ts';
