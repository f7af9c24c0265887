// Runs before each npm script, so that any of them works in a fresh clone: installs the locked packages unless they
// are there already, and builds dist/ unless it is current. Plain JavaScript: Node 24 is one of those packages.
import { execSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

const stamp = 'node_modules/.installed-lock';
const lock = createHash('sha256').update(readFileSync('package-lock.json')).digest('hex');
/** @param {string} path */
const changedAt = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;

// npm writes its own record of the tree last, so a newer one means that `npm install` has just been run by hand.
const installed =
  (existsSync(stamp) && readFileSync(stamp, 'utf8') === lock) ||
  changedAt('node_modules/.package-lock.json') >= changedAt('package-lock.json');
if (!installed) execSync('npm ci --include=dev --no-audit --no-fund', { stdio: 'inherit' });
writeFileSync(stamp, lock);

const builtAt = changedAt('dist/index.js');
const inputs = readdirSync('src', { recursive: true, encoding: 'utf8' }).map((file) => join('src', file));
if (inputs.some((file) => changedAt(file) > builtAt)) execSync('npm run --silent build', { stdio: 'inherit' });
