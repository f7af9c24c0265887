import { httpEvent } from './lambda.ts';
import { ORIGIN } from './routes/shared.ts';

export const KB = 1024;
export const MB = 1024 * KB;

/** The dotted path of a field, and a value for it. `undefined` leaves the field out. */
export type Change = [path: string, value: unknown];

export interface Work {
  /** Where the handlers for it are. */
  folder: 'handlers' | 'routes';
  event: ReturnType<typeof httpEvent>;
  /** The changes that make the order invalid, if it is. */
  errors: Change[];
}

function item(index: number) {
  return {
    sku: `ABC-${String(index % 100_000).padStart(5, '0')}`,
    name: `Stainless steel bottle no. ${index}`,
    quantity: 1 + (index % 9),
    price: (499 + (index % 50) * 100) / 100,
    ...(index % 3 === 0 && { giftWrap: true }),
  };
}

/** The shortest order of at least this many bytes, with these changes then made to it. */
export function order(bytes: number, errors: Change[] = []): Work {
  const value = {
    customer: { name: 'Example Trading Ltd', email: 'orders@example.com' },
    address: { street: '1 Example Street', postcode: '10115', country: 'DE' },
    items: [] as object[],
  };
  for (let length = JSON.stringify(value).length - 1; length < bytes; ) {
    const next = item(value.items.length);
    value.items.push(next);
    length += JSON.stringify(next).length + 1;
  }
  for (const change of errors) apply(value, change);
  return { folder: 'handlers', event: httpEvent(JSON.stringify(value)), errors };
}

/** An order of 1 KB from a browser, with a path parameter and a query. */
export function wholeRoute({ shop = '7', limit = '20', status = 'open' } = {}, errors: Change[] = []): Work {
  const { event } = order(KB, errors);
  const [path, routeKey] = [`/shops/${shop}/orders`, 'POST /shops/{shop}/orders'];
  const request = {
    routeKey,
    rawPath: path,
    pathParameters: { shop },
    rawQueryString: `limit=${limit}&status=${status}`,
    queryStringParameters: { limit, status },
    headers: { ...event.headers, origin: ORIGIN },
    requestContext: { ...event.requestContext, routeKey, http: { ...event.requestContext.http, path } },
  };
  return { folder: 'routes', event: { ...event, ...request }, errors };
}

function apply(target: object, [path, value]: Change): void {
  const keys = path.split('.');
  const last = keys.pop() as string;
  const parent = keys.reduce((node, key) => Reflect.get(node, key), target);
  Reflect.set(parent, last, value);
}

export const TWO_ERRORS: Change[] = [
  ['customer.email', 'not an address'],
  ['items.5.quantity', 0],
];

/** One for each rule of the model, and for each kind of type. */
export const BROKEN_RULES: Change[] = [
  ['customer.name', ''],
  ['customer.name', 'x'.repeat(101)],
  ['customer.name', 1],
  ['customer.email', 'not an address'],
  ['customer.email', undefined],
  ['address', 'not an object'],
  ['address.street', ''],
  ['address.postcode', '1234'],
  ['address.country', 'XX'],
  ['items', []],
  ['items', 1],
  ['items.5.sku', 'abc-00005'],
  ['items.5.name', ''],
  ['items.5.name', 'x'.repeat(101)],
  ['items.5.quantity', 1.5],
  ['items.5.quantity', 0],
  ['items.5.quantity', 1000],
  ['items.5.price', -1],
  ['items.5.price', '4.99'],
  ['items.5.price', undefined],
  ['items.5.giftWrap', 'yes'],
];
