// A handler in the old style, which knows nothing of lambda-gate. It trusts its input, and builds its own response.
import type { APIGatewayProxyEvent, Callback, Context } from 'aws-lambda';

export function handler(event: APIGatewayProxyEvent, _context: Context, callback: Callback): void {
  const { country, grams } = JSON.parse(event.body ?? '{}');
  const domestic = country === 'US';
  const priceCents = (domestic ? 500 : 1500) + Math.ceil(grams / 500) * 100;
  callback(null, {
    statusCode: 200,
    headers: { 'Content-Type': 'application/json' },
    body: JSON.stringify({ priceCents, days: domestic ? 3 : 10 }),
  });
}
