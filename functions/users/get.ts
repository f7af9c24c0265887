import { userApi } from '../auth/callers.ts';
import { ById } from '../shared/fields.ts';
import { problems } from '../shared/problems.ts';
import { UserView } from './model.ts';
import { findUser } from './record.ts';

export const getUser = userApi(
  {
    route: 'GET /users/{id}',
    operationId: 'getUser',
    summary: 'Read a user',
    path: ById,
    response: UserView,
    throws: [problems.notYourRecord, problems.userNotFound],
  },
  async ({ path }) => {
    const user = await findUser(path.id);
    if (!user) throw problems.userNotFound({ id: path.id });
    return user;
  },
);
