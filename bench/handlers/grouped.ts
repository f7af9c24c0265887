import { createApi } from 'lambda-gate';
import { g, Order } from '../models/grouped.ts';
import { receipt } from './shared.ts';

const api = createApi({ groups: g });

export const handler = api({ body: Order, group: 'create', status: 201 }, async ({ body }) => receipt(body));
