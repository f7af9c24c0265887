import { fileURLToPath } from 'node:url';

export default {
  testRunner: 'vitest',
  plugins: [fileURLToPath(import.meta.resolve('@stryker-mutator/vitest-runner'))],
  vitest: { configFile: 'test/mutation/vitest.config.ts' },
  // dist/ is copied too: the handlers in the tests of serverless/ import the built package.
  ignorePatterns: ['/.local', '/coverage'],
  // A name that no file has. To rewrite a tsconfig for its sandbox, Stryker would need the compiler's JavaScript API,
  // which TypeScript 7 does not have.
  tsconfigFile: 'none',
  allowConsoleColors: Boolean(process.stdout.isTTY),
  disableTypeChecks: false,
  tempDirName: '.local/mutation/sandbox',
  cleanTempDir: 'always',
  incrementalFile: '.local/mutation/incremental.json',
  reporters: ['clear-text', 'progress', 'html'],
  clearTextReporter: { reportTests: false, logTests: false },
  htmlReporter: { fileName: '.local/mutation/report.html' },
  // A time-out counts as noticed, so a busy machine must not cause one.
  timeoutMS: 30_000,
};
