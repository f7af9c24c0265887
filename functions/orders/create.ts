import { randomUUID } from 'node:crypto';
import * as v from 'valibot';
import { signedInApi } from '../auth/callers.ts';
import { problems } from '../shared/problems.ts';
import { idempotent } from './idempotency.ts';
import { Order, OrderView, PRICES } from './model.ts';
import { addOrder, type OrderRecord } from './store.ts';

export const createOrder = signedInApi(
  {
    route: 'POST /orders',
    operationId: 'createOrder',
    summary: 'Place an order',
    tags: ['orders'],
    headers: v.object({ 'Idempotency-Key': v.optional(v.string()) }),
    body: Order,
    group: 'create',
    status: 201,
    response: OrderView,
    around: idempotent,
    throws: [problems.orderInProgress, problems.keyUsedBefore],
  },
  async ({ body, user }) => {
    const items = body.items.map((item) => ({ ...item, unitCents: PRICES[item.sku] }));
    const order: OrderRecord = {
      id: randomUUID(),
      userId: user.id,
      recipient: body.recipient,
      items,
      totalCents: items.reduce((sum, { quantity, unitCents }) => sum + quantity * unitCents, 0),
      status: 'pending',
      createdAt: new Date().toISOString(),
    };
    await addOrder(order);
    return order;
  },
);
