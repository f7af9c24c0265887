import { createApi } from 'lambda-gate';
import { g, Order } from '../models/grouped.ts';
import { receipt } from './shared.ts';

const api = createApi({ groups: g });

export const handler = api(
  {
    body: Order,
    group: { oneOf: ['draft', 'create'], pick: ({ body }) => (Object(body).draft === true ? 'draft' : 'create') },
    status: 201,
  },
  async ({ group, body }) => group === 'create' && receipt(body),
);
