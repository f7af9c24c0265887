import type * as v from 'valibot';
import { getItem, type Key, putItem, updateItem } from '../shared/table.ts';
import type { OrderView } from './model.ts';

export type OrderRecord = v.InferOutput<typeof OrderView> & { userId: string; paymentId?: string };

function orderKey(id: string): Key {
  return { pk: `order#${id}`, sk: 'order' };
}

export async function addOrder(order: OrderRecord): Promise<void> {
  await putItem(orderKey(order.id), order);
}

export function findOrder(id: string): Promise<OrderRecord | undefined> {
  return getItem(orderKey(id));
}

/** `undefined` unless the order has this total and no other payment. The same payment may come again. */
export function markPaid(id: string, paymentId: string, cents: number): Promise<OrderRecord | undefined> {
  return updateItem(orderKey(id), {
    UpdateExpression: 'SET #status = :paid, paymentId = :payment',
    ConditionExpression: 'totalCents = :cents AND (attribute_not_exists(paymentId) OR paymentId = :payment)',
    ExpressionAttributeNames: { '#status': 'status' },
    ExpressionAttributeValues: { ':paid': 'paid', ':payment': paymentId, ':cents': cents },
  });
}
