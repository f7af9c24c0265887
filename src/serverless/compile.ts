// Turns handlers' source files into modules that Node can import, with the service's own esbuild.
import { createRequire } from 'node:module';
import { join } from 'node:path';
import type * as Esbuild from 'esbuild';
import type { Serverless } from './service.ts';

/** The settings of serverless-esbuild that decide what an import leads to. Its plugins may write files, and are left out. */
const RESOLVING_OPTIONS = [
  'alias',
  'conditions',
  'define',
  'external',
  'inject',
  'loader',
  'mainFields',
  'resolveExtensions',
  'tsconfig',
];

/** The bundle is an ES module, while the code in it may have been written as CommonJS. */
const COMMONJS_NAMES = `import { createRequire as __gateRequire } from 'node:module';
globalThis.require ??= __gateRequire(import.meta.url);
globalThis.__dirname ??= process.cwd();
globalThis.__filename ??= import.meta.filename;`;

/** For each source file, the module to import or the reason that there is none. Bundles are written to `folder`. */
export async function compile(
  serverless: Serverless,
  files: string[],
  folder: string,
): Promise<Map<string, string | Error>> {
  const modules = new Map<string, string | Error>(files.map((file) => [file, file]));
  const settings = serverless.pluginManager.plugins.find(({ buildOptions }) => buildOptions)?.buildOptions;
  const sources = files.filter((file) => settings || /\.[cm]?tsx?$/.test(file));
  const esbuild = sources.length > 0 && esbuildIn(serverless.serviceDir);
  // Without esbuild, Node may still load TypeScript by itself.
  if (!esbuild) return modules;

  const bundle = async (entries: string[]): Promise<void> => {
    await esbuild.build({
      ...Object.fromEntries(Object.entries(settings ?? {}).filter(([name]) => RESOLVING_OPTIONS.includes(name))),
      absWorkingDir: serverless.serviceDir,
      entryPoints: entries.map((file) => ({ in: file, out: String(files.indexOf(file)) })),
      outdir: folder,
      outExtension: { '.js': '.mjs' },
      bundle: true,
      // What the functions share, such as the AWS SDK, is then compiled and loaded once.
      splitting: true,
      format: 'esm',
      platform: 'node',
      target: `node${process.versions.node}`,
      banner: { js: COMMONJS_NAMES },
      logLevel: 'silent',
    });
    for (const file of entries) modules.set(file, join(folder, `${files.indexOf(file)}.mjs`));
  };

  await bundle(sources).catch(async () => {
    // One file that does not compile must not keep the others from being checked.
    for (const file of sources) await bundle([file]).catch((error: Error) => modules.set(file, error));
  });
  return modules;
}

function esbuildIn(serviceDir: string): typeof Esbuild | undefined {
  const require = createRequire(join(serviceDir, 'package.json'));
  try {
    return require('esbuild');
  } catch {
    return undefined;
  }
}
