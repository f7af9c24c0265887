// Uses Swagger UI on `npm run dev` as a visitor would.
import assert from 'node:assert/strict';
import { type ChildProcessWithoutNullStreams, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Browser, Locator } from 'playwright-core';
import { PROJECT, slsEnvironment } from '../../scripts/local/sls.ts';
import { launchChromium } from './chromium.ts';

/** Keeps the screenshot to the request and its answer. */
const COMPACT = `
  .curl-command, .responses-inner > table, .responses-inner > div > h4:last-child { display: none }
  textarea { min-height: 130px !important }
`;

export async function checkTryItOut(screenshot: string | undefined): Promise<void> {
  const browser = await launchChromium();
  const folder = mkdtempSync(join(tmpdir(), 'lambda-gate-swagger-'));
  const env = slsEnvironment({ PORT: '0', DOCS_PORT: '0', LOCAL_DATA_DIR: folder });
  const dev = spawn(process.execPath, ['scripts/dev.ts'], { cwd: PROJECT, env, timeout: 240_000 });
  try {
    await visit(browser, await docsUrlOf(dev), screenshot);
  } finally {
    if (dev.kill()) await once(dev, 'exit');
    await browser.close();
    rmSync(folder, { recursive: true });
  }
}

function docsUrlOf(dev: ChildProcessWithoutNullStreams): Promise<string> {
  return new Promise((resolve, reject) => {
    let output = '';
    const read = (chunk: Buffer): void => {
      output += chunk;
      const url = /^Docs: +(\S+)\s/m.exec(output)?.[1];
      if (url) resolve(url);
    };
    dev.stdout.on('data', read);
    dev.stderr.on('data', read);
    dev.on('exit', () => reject(new Error(`The dev server ended before it named its docs:\n${output}`)));
  });
}

async function visit(browser: Browser, url: string, screenshot: string | undefined): Promise<void> {
  const page = await browser.newPage({ viewport: { width: 900, height: 900 } });
  const hosts = new Set<string>();
  const errors: string[] = [];
  page.on('request', (request) => request.url().startsWith('http') && hosts.add(new URL(request.url()).hostname));
  page.on('pageerror', (error) => errors.push(error.message));
  page.on('console', (message) => /Content Security Policy/i.test(message.text()) && errors.push(message.text()));

  await page.goto(url);
  const operation = page.locator('.opblock-post', { has: page.locator('[data-path="/users"]') });
  await operation.locator('.opblock-summary-control').click();
  await operation.getByRole('button', { name: 'Try it out' }).click();

  const offered = JSON.parse(await operation.locator('textarea').inputValue());
  assert.ok('password' in offered && !('role' in offered), 'The example request has the fields of the group `create`.');

  const user = { username: 'visitor1', email: 'visitor1@example.com', password: 'local-password-1' };
  const created = await execute(operation, user, 201);
  assert.equal(created.data.username, user.username);
  const stored = await execute(operation, user, 400);
  assert.equal(stored.errors[0].message, 'is taken');

  const refused = await execute(operation, { ...user, username: 'visitor2', email: 'visitor2', role: 'admin' }, 400);
  assert.deepEqual(
    refused.errors.map(({ field, rule }: Record<string, string>) => `${field} ${rule}`),
    ['email rfc_email', 'role not_allowed'],
  );

  assert.deepEqual(errors, []);
  assert.equal(await page.locator('.errors-wrapper').count(), 0);
  assert.deepEqual([...hosts], ['127.0.0.1']);
  if (screenshot) await operation.screenshot({ path: screenshot, style: COMPACT });
}

/** The body that the page shows, once it shows this status. */
async function execute(operation: Locator, body: object, status: number) {
  const shown = operation.locator('.live-responses-table .response');
  if (await shown.count()) {
    await operation.getByRole('button', { name: 'Clear', exact: true }).click();
    await shown.waitFor({ state: 'detached' });
  }
  await operation.locator('textarea').fill(JSON.stringify(body, null, 2));
  await operation.getByRole('button', { name: 'Execute' }).click();
  assert.equal(await shown.locator('.response-col_status').innerText(), String(status));
  return JSON.parse(await shown.locator('.highlight-code pre').innerText());
}
