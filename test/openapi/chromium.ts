// Finds the machine's Chromium and starts it headless. Playwright's own download is not used.
import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { type Browser, chromium } from 'playwright-core';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome'];

/** Without these, Chromium calls Google's hosts at every start. */
const FLAGS = [
  '--disable-gpu',
  '--disable-quic',
  '--no-first-run',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
];

function onPath(names: string[]): string | undefined {
  const folders = (process.env.PATH ?? '').split(delimiter);
  return names.flatMap((name) => folders.map((folder) => join(folder, name))).find((file) => existsSync(file));
}

function install(): string | undefined {
  if (process.getuid?.() !== 0 || !onPath(['apt-get'])) return undefined;
  const env = { ...process.env, DEBIAN_FRONTEND: 'noninteractive' };
  for (const args of [['update'], ['install', '-y', '--no-install-recommends', 'chromium']]) {
    execFileSync('apt-get', ['-qq', ...args], { env, stdio: 'inherit', timeout: 600_000 });
  }
  return onPath(NAMES);
}

export function launchChromium(): Promise<Browser> {
  const executablePath = process.env.CHROMIUM_PATH || onPath(NAMES) || install();
  if (!executablePath) throw new Error('Chromium was not found. Install it, or set CHROMIUM_PATH to its executable.');
  return chromium.launch({ executablePath, args: FLAGS });
}
