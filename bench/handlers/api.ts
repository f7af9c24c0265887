import { createApi } from 'lambda-gate';
import { Order } from '../models/valibot.ts';
import { receipt } from './shared.ts';

const api = createApi();

export const handler = api({ body: Order, status: 201 }, async ({ body }) => receipt(body));
