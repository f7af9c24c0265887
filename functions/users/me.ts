import { respond } from 'lambda-gate';
import { signedInApi } from '../auth/callers.ts';

export const getMe = signedInApi(
  { route: 'GET /me', operationId: 'getMe', summary: "Go to the caller's own record", tags: ['users'], status: 302 },
  // Relative, so that it keeps any stage or base path.
  ({ user }) => respond.redirect(`users/${user.id}`),
);
