// The settings of serverless-esbuild.
const { rmSync } = require('node:fs');
const { join } = require('node:path');

// A zip is CommonJS, which starts sooner: importing `node:http` from an ES module, as the AWS SDK does, loads undici too.
const DEPLOYED = {
  format: 'cjs',
  outputFileExtension: '.cjs',
  minify: true,
  external: [
    // Lambda gives a function its credentials in the environment, so the SDK never loads these.
    ...['http', 'ini', 'process', 'sso', 'web-identity'].map((name) => `@aws-sdk/credential-provider-${name}`),
    '@smithy/credential-provider-imds',
    // DynamoDB and SSM have no event streams. Remove this line before calling an API that has, such as Bedrock's.
    '@smithy/core/event-streams',
  ],
};

// `invoke local` loads only `.js`, which Node takes for an ES module inside this project.
const LOCAL = {
  format: 'esm',
  // What is left of the AWS SDK's CommonJS needs `require`.
  banner: {
    js: "import { createRequire as __createRequire } from 'node:module'; const require = __createRequire(import.meta.url);",
  },
};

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
    ...(isLocal ? LOCAL : DEPLOYED),
    outputWorkFolder,
    // The AWS SDK's ESM build can be tree-shaken.
    mainFields: ['module', 'main'],
    // Everything is bundled, so the plugin need not ask npm for the tree of dependencies.
    exclude: ['*'],
    concurrency: 4,
    watch: { pattern: ['functions/**/*.ts', 'src/**/*.ts'] },
  };
};
