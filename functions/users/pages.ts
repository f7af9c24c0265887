import { ValidationError } from 'lambda-gate';
import { secret } from '../shared/secrets.ts';
import { isSigned, sign } from '../shared/signatures.ts';
import { queryItems } from '../shared/table.ts';
import type { Role, UserRecord } from './record.ts';

interface Filter {
  prefix?: string | undefined;
  role?: Role | undefined;
}

/** Users in the order of their names. `limit` counts those read, so with `role` a page may be short, or empty. */
export async function pageOfUsers(
  filter: Filter,
  limit: number,
  cursor?: string,
): Promise<{ users: UserRecord[]; cursor: string | null }> {
  const { prefix, role } = filter;
  const { items, last } = await queryItems<UserRecord>({
    IndexName: 'gsi1',
    KeyConditionExpression: `gsi1pk = :users${prefix ? ' AND begins_with(gsi1sk, :prefix)' : ''}`,
    ...(role && { FilterExpression: '#role = :role', ExpressionAttributeNames: { '#role': 'role' } }),
    ExpressionAttributeValues: {
      ':users': 'users',
      ...(prefix && { ':prefix': prefix }),
      ...(role && { ':role': role }),
    },
    ExclusiveStartKey: cursor ? await keyIn(cursor, filter) : undefined,
    Limit: limit,
  });
  return { users: items, cursor: last ? await cursorFor(last, filter) : null };
}

/** Covers the filter, as DynamoDB refuses a key from another query. No JWT holds a line break, so the secret can be shared. */
function signedText(position: string, { prefix, role }: Filter): string {
  return ['cursor', prefix, role, position].join('\n');
}

async function cursorFor(key: object, filter: Filter): Promise<string> {
  const position = Buffer.from(JSON.stringify(key)).toString('base64url');
  return `${position}.${sign(await secret('token-secret'), signedText(position, filter))}`;
}

async function keyIn(cursor: string, filter: Filter): Promise<Record<string, unknown>> {
  const [position = '', ...signature] = cursor.split('.');
  if (!isSigned(await secret('token-secret'), signedText(position, filter), signature.join('.'))) {
    const message = 'must come from an earlier page with the same filter';
    throw new ValidationError([{ in: 'query', field: 'cursor', rule: 'cursor', message }]);
  }
  return JSON.parse(Buffer.from(position, 'base64url').toString());
}
