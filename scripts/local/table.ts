// The local table: dynalite, with the keys and the index that serverless.yml gives the real one.
import { readFileSync } from 'node:fs';
import { setTimeout } from 'node:timers/promises';
import { CreateTableCommand, DescribeTableCommand, DynamoDBClient } from '@aws-sdk/client-dynamodb';
import dynalite from 'dynalite';
import { parse } from 'yaml';
import { type Listening, listen, NO_AWS } from './loopback.ts';
import { seed } from './seed.ts';

export const TABLE_NAME = 'local';

/** Opens the table in a folder that no other process has open, and creates and seeds it if it is new. */
export async function startTable(folder: string, port = 0): Promise<Listening> {
  const server = await listen(dynalite({ path: folder, createTableMs: 0 }), port);
  const client = new DynamoDBClient({
    endpoint: server.url,
    region: NO_AWS.AWS_REGION,
    credentials: { accessKeyId: NO_AWS.AWS_ACCESS_KEY_ID, secretAccessKey: NO_AWS.AWS_SECRET_ACCESS_KEY },
  });
  try {
    await createTable(client);
    await seed(client, TABLE_NAME);
    return server;
  } catch (error) {
    await server.close();
    throw error;
  } finally {
    client.destroy();
  }
}

async function createTable(client: DynamoDBClient): Promise<void> {
  const service = parse(readFileSync(new URL('../../serverless.yml', import.meta.url), 'utf8'));
  const { Properties } = service.resources.Resources.Table;
  await client.send(new CreateTableCommand({ ...Properties, TableName: TABLE_NAME })).catch((error: Error) => {
    if (error.name !== 'ResourceInUseException') throw error;
  });
  // The SDK's own waiter sleeps for a second at least.
  for (let tries = 0; tries < 200; tries++) {
    const { Table } = await client.send(new DescribeTableCommand({ TableName: TABLE_NAME }));
    if (Table?.TableStatus === 'ACTIVE') return;
    await setTimeout(10);
  }
  throw new Error('The local table did not become active. Delete its folder to start again.');
}
