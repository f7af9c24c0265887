// The released commit, built as it was. The benchmark holds today's code to it.
import { execSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { checkOut } from '../test/released/checkout.ts';
import { ROOT } from './files.ts';

const NAME = 'bench-released';

/** Its folder. */
export function buildReleased(): string {
  const folder = join(ROOT, '.local', NAME);
  if (!existsSync(join(folder, 'dist/index.js')))
    execSync('npm run --silent build', { cwd: checkOut(NAME), stdio: ['ignore', 2, 2] });
  return folder;
}
