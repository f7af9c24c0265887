// What every contender's whole route does: `POST /shops/{shop}/orders?limit=20&status=open`, with CORS.
export const ORIGIN = 'https://app.example.com';

const { setImmediate } = process.getBuiltinModule('node:timers/promises');

/** It waits for the event loop, as a database's client does. Each row has a key that must not be sent. */
export async function findOrders(
  shop: number,
  query: { limit: number; status: string },
  order: { customer: { email: string } },
) {
  await setImmediate();
  const rows = [];
  for (let index = 0; index < query.limit; index++) {
    const id = shop * 1000 + index;
    rows.push({
      id,
      email: order.customer.email,
      status: query.status,
      total: 19.99 + index,
      paid: index % 2 === 0,
      margin: 7,
    });
  }
  return rows;
}
