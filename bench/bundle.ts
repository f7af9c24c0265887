import { join } from 'node:path';
import { type BuildOptions, build } from 'esbuild';
import { type Id, NAMES, ROUTES } from './contenders.ts';
import { bundleOf, EXTENSIONS, type Format, OUT, ROOT } from './files.ts';
import type { Work } from './orders.ts';
import { precompile } from './precompile.ts';
import { buildReleased } from './released.ts';

const COMMON: BuildOptions = {
  absWorkingDir: ROOT,
  // Without the project's `paths`, lambda-gate is the built package, as it is for a user.
  tsconfigRaw: { compilerOptions: { strict: true } },
  bundle: true,
  platform: 'node',
  target: 'node24',
};

function bundleOne(id: Id, folder: Work['folder'], format: Format): Promise<unknown> {
  const isReleased = id === 'released';
  return build({
    ...COMMON,
    entryPoints: [`bench/${folder}/${isReleased ? 'api' : id}.ts`],
    outfile: bundleOf(id, folder, format),
    format,
    minify: true,
    sourcemap: 'external',
    // An alias is resolved from the root: there the package finds itself, and Middy's validator no second copy.
    alias: {
      'lambda-gate': isReleased ? join(buildReleased(), 'dist/index.js') : 'lambda-gate',
      '@middy/util': '@middy/util',
    },
    plugins: [precompile],
  });
}

export async function bundle(): Promise<void> {
  for (const format of ['esm', 'cjs'] as const) {
    for (const id of Object.keys(NAMES) as Id[]) await bundleOne(id, 'handlers', format);
  }
  for (const id of ROUTES) await bundleOne(id, 'routes', 'esm');
  // Run as TypeScript, these would have Node's type stripper in their heap and their resident memory.
  await build({
    ...COMMON,
    entryPoints: ['bench/processes/*.ts'],
    outdir: join(OUT, 'processes'),
    outExtension: { '.js': EXTENSIONS.esm },
    format: 'esm',
  });
}
