// The settings of serverless-esbuild.
const { rmSync } = require('node:fs');
const { join } = require('node:path');

module.exports = (serverless) => {
  const isLocal = ['invoke', 'offline'].includes(serverless.processedInput.commands[0]);

  // A folder for each run: runs can overlap, and the files of a failed one never reach a zip.
  const outputWorkFolder = join('.esbuild', `${process.pid}-${Date.now()}`);
  process.once('exit', () => {
    // `invoke local` moves into the folder, and Windows cannot remove the current one.
    process.chdir(__dirname);
    rmSync(outputWorkFolder, { recursive: true, force: true });
  });

  return {
    format: 'esm',
    // `invoke local` cannot load .mjs, and Lambda cannot load ESM from a zip's .js.
    outputFileExtension: isLocal ? '.js' : '.mjs',
    outputWorkFolder,
    minify: !isLocal,
    keepNames: true,
    // The AWS SDK's ESM build can be tree-shaken. What is left of its CommonJS needs `require`.
    mainFields: ['module', 'main'],
    banner: {
      js: "import { createRequire as __createRequire } from 'node:module'; const require = __createRequire(import.meta.url);",
    },
    // Everything is bundled, so the plugin need not ask npm for the tree of dependencies.
    exclude: ['*'],
    concurrency: 4,
    watch: { pattern: ['functions/**/*.ts', 'src/**/*.ts'] },
  };
};
