function object(required: Record<string, object>, optional: Record<string, object> = {}): object {
  return { type: 'object', required: Object.keys(required), properties: { ...required, ...optional } };
}

const Item = object(
  {
    sku: { type: 'string', pattern: '^[A-Z]{3}-\\d{5}$' },
    name: { type: 'string', minLength: 1, maxLength: 100 },
    quantity: { type: 'integer', minimum: 1, maximum: 999 },
    price: { type: 'number', minimum: 0 },
  },
  { giftWrap: { type: 'boolean' } },
);

const Order = object({
  customer: object({
    name: { type: 'string', minLength: 1, maxLength: 100 },
    email: { type: 'string', format: 'email' },
  }),
  address: object({
    street: { type: 'string', minLength: 1 },
    postcode: { type: 'string', pattern: '^\\d{5}$' },
    country: { enum: ['DE', 'FR', 'US'] },
  }),
  items: { type: 'array', minItems: 1, items: Item },
});

/** Middy's validator judges the whole event. */
export const OrderEvent = object({ body: Order });

export const RouteEvent = object({
  pathParameters: object({ shop: { type: 'integer', minimum: 1 } }),
  queryStringParameters: object({
    limit: { type: 'integer', minimum: 1, maximum: 100 },
    status: { enum: ['open', 'closed'] },
  }),
  body: Order,
});

const [text, number] = [{ type: 'string' }, { type: 'number' }];
const Row = object({ id: number, email: text, status: text, total: number, paid: { type: 'boolean' } });
export const Rows = { type: 'array', items: { ...Row, additionalProperties: false } };
