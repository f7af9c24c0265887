// The time to load the example's `createUser`, from the zip that `sls package` makes today, and made at the release.
import { execFileSync } from 'node:child_process';
import { existsSync, globSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { SLS, slsEnvironment } from '../scripts/local/sls.ts';
import { type Figures, sampled } from './contenders.ts';
import { OUT, ROOT, scriptOf } from './files.ts';
import { NODE_FLAGS } from './lambda.ts';
import { buildReleased } from './released.ts';

/** The handler's file, unpacked. */
function packaged(project: string, name: string, isCached: boolean): string {
  const folder = join(OUT, `example-${name}`);
  if (!isCached || !existsSync(join(folder, 'task'))) {
    rmSync(folder, { recursive: true, force: true });
    const options = { cwd: project, env: slsEnvironment(), timeout: 300_000, killSignal: 'SIGKILL' } as const;
    execFileSync(process.execPath, [SLS, 'package', '--package', folder], { ...options, stdio: 'ignore' });
    execFileSync('unzip', ['-q', join(folder, 'createUser.zip'), '-d', join(folder, 'task')], options);
  }
  return String(globSync(join(folder, 'task/functions/users/create.{js,cjs,mjs}'))[0]);
}

export function exampleLoads(): Promise<Figures> {
  const [today, released] = [packaged(ROOT, 'today', false), packaged(buildReleased(), 'released', true)];
  return sampled(['api', 'released'], 21, (id) => {
    const args = [...NODE_FLAGS, scriptOf('load'), id === 'api' ? today : released];
    return Number(execFileSync(process.execPath, args, { env: {}, encoding: 'utf8' }));
  });
}
