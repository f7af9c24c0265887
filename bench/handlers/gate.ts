import middy from '@middy/core';
import { gate } from 'lambda-gate/middy';
import { Order } from '../models/valibot.ts';
import { receipt } from './shared.ts';

export const handler = middy()
  .use(gate({ body: Order, status: 201 }))
  .handler(async (event) => receipt(event.body));
