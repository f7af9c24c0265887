// `lambda-gate/auth`: two ways to find out who is calling.
export { authorizer } from './authorizer.ts';
export { bearer } from './bearer.ts';
