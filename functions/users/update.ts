import { userApi } from '../auth/callers.ts';
import { ById } from '../shared/fields.ts';
import { problems } from '../shared/problems.ts';
import { User, UserView } from './model.ts';
import { changeUser } from './store.ts';

export const updateUser = userApi(
  {
    route: 'PUT /users/{id}',
    operationId: 'updateUser',
    summary: 'Replace a user; a password that is left out stays',
    path: ById,
    body: User,
    group: 'update',
    response: UserView,
    throws: [problems.notYourRecord, problems.userNotFound],
  },
  async ({ path, body }) => {
    const user = await changeUser(path.id, { displayName: null, phone: null, ...body });
    if (!user) throw problems.userNotFound({ id: path.id });
    return user;
  },
);
