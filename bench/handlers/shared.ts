interface Order {
  customer: { email: string };
  items: unknown[];
}

/** The business logic of every contender. */
export function receipt(order: Order) {
  return { email: order.customer.email, items: order.items.length };
}

/** What lambda-gate puts around a result by itself. */
export function envelope(data: unknown) {
  return { code: 0, message: 'OK', data };
}

export function json(statusCode: number, body: unknown) {
  return { statusCode, headers: { 'Content-Type': 'application/json' }, body: JSON.stringify(body) };
}
