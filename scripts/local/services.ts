// Everything that the functions need of AWS, on loopback.
import { join, resolve } from 'node:path';
import { lockFolder } from './lock.ts';
import { NO_AWS } from './loopback.ts';
import { SECRETS_PATH, startSecrets } from './secrets.ts';
import { startTable, TABLE_NAME } from './table.ts';

export interface Services {
  /** The variables that point a function at them. */
  environment: Record<string, string>;
  close(): Promise<void>;
}

interface Options {
  /** Default: `LOCAL_DATA_DIR`, else `.local` in the project. */
  folder?: string;
  /** For a process that stays up: others that open the same folder use its servers. */
  share?: boolean;
}

export async function startServices(options: Options = {}): Promise<Services> {
  const folder = resolve(options.folder ?? (process.env.LOCAL_DATA_DIR || join(import.meta.dirname, '../../.local')));
  const lock = await lockFolder(folder);
  if ('shared' in lock) return { environment: lock.shared, close: async () => {} };

  const table = await startTable(join(folder, 'table')).catch((error: unknown) => {
    lock.release();
    throw error;
  });
  const secrets = await startSecrets();
  const environment = environmentFor(table.url, secrets.url);
  if (options.share) lock.share(environment);
  return {
    environment,
    async close() {
      await Promise.all([table.close(), secrets.close()]);
      lock.release();
    },
  };
}

export function environmentFor(tableUrl: string, secretsUrl: string): Record<string, string> {
  return { ...NO_AWS, AWS_ENDPOINT_URL_DYNAMODB: tableUrl, AWS_ENDPOINT_URL_SSM: secretsUrl, TABLE_NAME, SECRETS_PATH };
}
