import { createApi } from 'lambda-gate';
import { cors } from './cors.ts';
import { g } from './groups.ts';

/** For public functions. Those that need a caller extend it in auth/callers.ts, so that these do not bundle jose. */
export const api = createApi({ groups: g, use: [cors] });
