import { envelope } from '../handlers/shared.ts';
import { findOrders, ORIGIN } from './shared.ts';

interface Event {
  pathParameters: { shop: string };
  queryStringParameters: { limit: string; status: string };
  body: string;
}

export async function handler({ pathParameters, queryStringParameters: { limit, status }, body }: Event) {
  const rows = await findOrders(Number(pathParameters.shop), { limit: Number(limit), status }, JSON.parse(body));
  return {
    statusCode: 201,
    headers: { 'Content-Type': 'application/json', 'Access-Control-Allow-Origin': ORIGIN },
    body: JSON.stringify(
      envelope(rows.map(({ id, email, status, total, paid }) => ({ id, email, status, total, paid }))),
    ),
  };
}
