import { ownerApi } from '../auth/callers.ts';
import { ById } from '../shared/fields.ts';
import { problems } from '../shared/problems.ts';
import { User, UserView } from './model.ts';
import { changeUser } from './store.ts';

export const patchUser = ownerApi(
  {
    route: 'PATCH /users/{id}',
    summary: 'Change some fields of a user; null removes an optional one',
    tags: ['users'],
    path: ById,
    body: User,
    group: 'patch',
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
