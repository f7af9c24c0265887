// Runs Stryker on some folders or files of src/, and lists the mutants that the behaviour tests did not notice.
import { execSync, spawnSync } from 'node:child_process';
import { statSync } from 'node:fs';
import { join, normalize } from 'node:path';

const USAGE = 'Usage: npm run mutate -- <folder, file or file:from-to in src/>… [--<option of Stryker>…]';

const changedAt = (path: string) => statSync(join(import.meta.dirname, path), { throwIfNoEntry: false })?.mtimeMs ?? 0;

function installStryker(): void {
  // npm writes its own record of the tree last.
  if (changedAt('node_modules/.package-lock.json') >= changedAt('package-lock.json')) return;
  execSync('npm ci --no-audit --no-fund', { cwd: import.meta.dirname, stdio: 'inherit' });
}

/** `auth` and `src/auth/` both stand for `src/auth/**\/*.ts`. */
function patternOf(target: string): string {
  const path = normalize(target).startsWith('src') ? normalize(target) : join('src', target);
  const found = statSync(path.replace(/:\d+-\d+$/, ''), { throwIfNoEntry: false });
  if (!found) fail(`There is no ${path}.`);
  return found.isDirectory() ? join(path, '**/*.ts') : path;
}

function fail(message: string): never {
  console.error(`${message}\n${USAGE}`);
  process.exit(2);
}

const args = process.argv.slice(2);
const firstOption = args.findIndex((arg) => arg.startsWith('-'));
const options = firstOption === -1 ? [] : args.splice(firstOption);
if (args.length === 0) fail('Name what to mutate.');
const patterns = args.map(patternOf).join(',');

installStryker();
const stryker = join(import.meta.dirname, 'node_modules/@stryker-mutator/core/bin/stryker.js');
const { status } = spawnSync(
  process.execPath,
  [stryker, 'run', join(import.meta.dirname, 'stryker.config.mjs'), '--mutate', patterns, ...options],
  { stdio: 'inherit', env: { ...process.env, MUTATED: patterns } },
);
process.exitCode = status ?? 1;
