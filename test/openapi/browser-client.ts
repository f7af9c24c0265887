// Runs `lambda-gate/client` in headless Chromium, from a page on another origin than the example service's.
import assert from 'node:assert/strict';
import { mkdtempSync, rmSync } from 'node:fs';
import { createServer } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import httpCors from '@middy/http-cors';
import { build } from 'esbuild';
import { createApi, Problem } from 'lambda-gate';
import { serve } from 'lambda-gate/local';
import { sse, streaming } from 'lambda-gate/stream';
import { handlers } from '../../functions/routes.ts';
import { api } from '../../functions/shared/api.ts';
import { listen, useEnvironment } from '../../scripts/local/loopback.ts';
import { startServices } from '../../scripts/local/services.ts';
import { png } from '../example/png.ts';
import { launchChromium } from './chromium.ts';

async function* twoWords(): AsyncGenerator<{ word: string }> {
  yield { word: 'one' };
  yield { word: '二' };
  throw new Problem(429);
}

/** The example has no events of its own. */
export const words = streaming(api({ route: 'GET /words', logger: { warn() {}, error() {} } }, () => sse(twoWords())));

/** Stands in for API Gateway, which answers the example's preflights. */
const preflights = createApi({
  use: [httpCors({ origin: '*', methods: '*', headers: 'Authorization, Content-Type' })],
});

async function bundlePage(): Promise<string> {
  const { outputFiles, metafile } = await build({
    entryPoints: [join(import.meta.dirname, 'browser-page.ts')],
    bundle: true,
    format: 'esm',
    write: false,
    metafile: true,
    // The project's own tsconfig.json would lead to the source.
    tsconfigRaw: {},
  });
  const others = Object.keys(metafile.inputs).filter((file) => !file.startsWith('dist/client/'));
  assert.deepEqual(others, ['test/openapi/browser-page.ts'], 'No server code reaches the browser.');
  return outputFiles[0]?.text as string;
}

export async function checkBrowserClient(): Promise<void> {
  const script = await bundlePage();
  const browser = await launchChromium();
  const folder = mkdtempSync(join(tmpdir(), 'lambda-gate-client-'));
  const services = await startServices({ folder });
  useEnvironment(services.environment);
  const server = await serve([...handlers, words], { api: preflights });
  const site = await listen(
    createServer(({ url }, response) => {
      if (url === '/page.js') response.writeHead(200, { 'Content-Type': 'text/javascript' }).end(script);
      else response.writeHead(200, { 'Content-Type': 'text/html' }).end('<!doctype html><title>Client</title>');
    }),
  );
  try {
    const page = await browser.newPage();
    await page.goto(site.url);
    const picture = [...png(2000)];
    const call = `import('/page.js').then(({ visit }) => visit(...${JSON.stringify([server.url, picture])}))`;
    assert.deepEqual(await page.evaluate(call), {
      refused: ['email'],
      displayName: '=名',
      redirectedTo: 'visitor1',
      picture,
      subscribed: { email: 'a+b@example.com', topics: ['offers'] },
      listed: ['visitor1'],
      isExported: true,
      deleted: 204,
      missing: 2001,
      events: ['one', '二', 429],
    });
  } finally {
    await Promise.all([browser.close(), site.close(), server.close(), services.close()]);
    rmSync(folder, { recursive: true });
  }
}
