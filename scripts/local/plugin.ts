// A serverless plugin that gives `sls invoke local` and `sls offline` the local table and secrets. For every other
// command it does nothing.
import { existsSync, readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { useEnvironment } from './loopback.ts';
import type { Services } from './services.ts';

interface Serverless {
  serviceDir: string;
  processedInput: { commands: string[] };
  service: { provider: { environment?: Record<string, unknown> } };
}

interface CliOptions {
  path?: string;
  data?: unknown;
}

export default class LocalServices {
  readonly hooks: Record<string, () => unknown> = {};

  constructor(serverless: Serverless, options: CliOptions) {
    const command = serverless.processedInput.commands.join(' ');
    if (!['invoke local', 'offline', 'offline start'].includes(command)) return;

    let services: Services | undefined;
    const stop = (): unknown => services?.close();
    this.hooks = {
      async initialize() {
        readWindowsFixture(serverless, options);
        const { startServices } = await import('./services.ts');
        services = await startServices({ share: command !== 'invoke local' });
        useEnvironment(services.environment);
        // Replaces the table's `Ref`, which `invoke local` would ask CloudFormation for.
        const { provider } = serverless.service;
        provider.environment = { ...provider.environment, ...services.environment };
      },
      finalize: stop,
      error: stop,
    };
  }
}

/** `sls` refuses a JSON file that starts with a byte order mark. It takes `data` before `path`. */
function readWindowsFixture({ serviceDir }: Serverless, options: CliOptions): void {
  if (options.data || !options.path?.endsWith('.json')) return;
  const file = resolve(serviceDir, options.path);
  const text = existsSync(file) ? readFileSync(file, 'utf8') : '';
  if (text.startsWith('\ufeff')) options.data = JSON.parse(text.slice(1));
}
