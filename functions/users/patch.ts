import { userApi } from '../auth/callers.ts';
import { ById } from '../shared/fields.ts';
import { problems } from '../shared/problems.ts';
import { User, UserView } from './model.ts';
import { changeUser } from './store.ts';

export const patchUser = userApi(
  {
    route: 'PATCH /users/{id}',
    operationId: 'patchUser',
    summary: 'Change some fields of a user; null removes an optional one',
    path: ById,
    body: User,
    // Only an admin may send `role`.
    group: {
      oneOf: ['patch', 'adminPatch'],
      pick: ({ user }) => (user.roles.includes('admin') ? 'adminPatch' : 'patch'),
    },
    failFast: true,
    response: UserView,
    throws: [problems.notYourRecord, problems.userNotFound],
  },
  async ({ path, body }) => {
    const user = await changeUser(path.id, body);
    if (!user) throw problems.userNotFound({ id: path.id });
    return user;
  },
);
