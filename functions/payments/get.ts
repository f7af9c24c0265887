import { respond } from 'lambda-gate';
import * as v from 'valibot';
import { signedInApi } from '../auth/callers.ts';
import { findOrder } from '../orders/store.ts';
import { ById, Cents } from '../shared/fields.ts';
import { problems } from '../shared/problems.ts';

export const getPayment = signedInApi(
  {
    route: 'GET /orders/{id}/payment',
    operationId: 'getPayment',
    summary: "Read an order's payment",
    description: 'The answer is a 202 until the payment provider has confirmed the payment.',
    tags: ['orders'],
    path: ById,
    response: v.object({ paymentId: v.string(), totalCents: Cents }),
    responses: { 202: v.object({ dueCents: Cents }) },
    throws: [problems.orderNotFound],
  },
  async ({ path, user }) => {
    const order = await findOrder(path.id);
    // Nobody learns that another user's order exists.
    if (order?.userId !== user.id) throw problems.orderNotFound({ id: path.id });
    const { paymentId, totalCents } = order;
    if (paymentId) return { paymentId, totalCents };
    return respond({ dueCents: totalCents }, { status: 202, headers: { 'Retry-After': 5 } });
  },
);
