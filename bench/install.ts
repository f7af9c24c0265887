import { execSync } from 'node:child_process';
import { statSync } from 'node:fs';
import { join } from 'node:path';

const changedAt = (path: string) => statSync(join(import.meta.dirname, path), { throwIfNoEntry: false })?.mtimeMs ?? 0;

export function installPeers(): void {
  // npm writes its own record of the tree last.
  if (changedAt('node_modules/.package-lock.json') >= changedAt('package-lock.json')) return;
  execSync('npm ci --no-audit --no-fund', { cwd: import.meta.dirname, stdio: ['ignore', 2, 2] });
}
