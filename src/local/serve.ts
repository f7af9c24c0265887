import { serve as listen } from '@remix-run/node-fetch-server';
import { checkOptions, type OptionCheck } from '../basics/options.ts';
import { LOCAL_OPTIONS, type LocalOptions, type Served, toFetch } from './to-fetch.ts';

export interface ServeOptions extends LocalOptions {
  /** Default: a free one. */
  port?: number | undefined;
}

export interface LocalServer {
  /** Such as `http://127.0.0.1:3000`. */
  url: string;
  /** Stops listening, and drops the connections that are still open. */
  close(): Promise<void>;
}

const aPort: OptionCheck = {
  accepts: (value) => typeof value === 'number' && Number.isInteger(value) && value >= 0 && value < 2 ** 16,
  wanted: 'a whole number from 0 to 65535',
};

/**
 * Serves handlers on loopback.
 *
 * @example
 * const { url, close } = await serve([createUser, getUser], { port: 3000 });
 */
export async function serve(served: Served, options: ServeOptions = {}): Promise<LocalServer> {
  checkOptions('serve', options, { port: aPort, ...LOCAL_OPTIONS });
  const { port = 0, ...others } = options;
  const server = await listen({
    hostname: '127.0.0.1',
    port,
    fetch: toFetch(served, others),
    // `toFetch` answers for a handler's failures, and a broken stream has been logged. What is left is the request's.
    onError: () => Response.json({ message: 'Bad Request' }, { status: 400 }),
  });
  return { url: `http://127.0.0.1:${server.port}`, close: () => server.stop(true) };
}
