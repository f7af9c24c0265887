import { join } from 'node:path';
import { type BuildOptions, build } from 'esbuild';
import { NAMES } from './contenders.ts';
import { EXTENSIONS, OUT, ROOT } from './files.ts';
import { precompile } from './precompile.ts';

const COMMON: BuildOptions = {
  absWorkingDir: ROOT,
  // Without the project's `paths`, lambda-gate is the built package, as it is for a user.
  tsconfigRaw: { compilerOptions: { strict: true } },
  bundle: true,
  platform: 'node',
  target: 'node24',
};

export async function bundle(): Promise<void> {
  for (const format of ['esm', 'cjs'] as const) {
    await build({
      ...COMMON,
      entryPoints: Object.keys(NAMES).map((id) => `bench/handlers/${id}.ts`),
      outdir: OUT,
      outExtension: { '.js': EXTENSIONS[format] },
      format,
      minify: true,
      sourcemap: 'external',
      // An alias is resolved from the root: there the package finds itself, and Middy's validator no second copy.
      alias: { 'lambda-gate': 'lambda-gate', '@middy/util': '@middy/util' },
      plugins: [precompile],
    });
  }
  // Run as TypeScript, these would have Node's type stripper in their heap and their resident memory.
  await build({
    ...COMMON,
    entryPoints: ['bench/processes/*.ts'],
    outdir: join(OUT, 'processes'),
    outExtension: { '.js': EXTENSIONS.esm },
    format: 'esm',
  });
}
