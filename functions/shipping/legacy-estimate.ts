// An old handler whose clients nobody knows. It takes any text for a country, and some of them may rely on that.
import type { APIGatewayProxyEvent, APIGatewayProxyResult } from 'aws-lambda';

export async function handler(event: APIGatewayProxyEvent): Promise<APIGatewayProxyResult> {
  const domestic = event.queryStringParameters?.country?.toUpperCase() === 'US';
  return {
    statusCode: 200,
    headers: { 'Content-Type': 'application/json' },
    body: JSON.stringify({ days: domestic ? 3 : 10 }),
  };
}
