import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

const src = fileURLToPath(new URL('./src', import.meta.url));

/** The behaviour suite runs twice: with every pure node compiled at once, and with none compiled. */
const behaviour = (compiler: 'on' | 'off') => ({
  extends: true as const,
  test: {
    name: `compiler ${compiler}`,
    include: ['test/behaviour/**/*.test.ts'],
    setupFiles: 'test/support/compiler.ts',
    env: { COMPILER: compiler },
  },
});

export default defineConfig({
  resolve: {
    alias: [
      { find: /^lambda-gate$/, replacement: `${src}/index.ts` },
      { find: 'lambda-gate/middy', replacement: `${src}/middleware/index.ts` },
      { find: /^lambda-gate\/(\w+)$/, replacement: `${src}/$1/index.ts` },
    ],
  },
  test: {
    testTimeout: 60_000,
    restoreMocks: true,
    coverage: { include: ['src/**'], reporter: ['text'], skipFull: true, thresholds: { lines: 95, branches: 95 } },
    projects: [
      behaviour('on'),
      behaviour('off'),
      {
        extends: true,
        test: {
          name: 'project',
          include: ['test/**/*.test.ts'],
          exclude: ['test/behaviour/**', '**/node_modules/**'],
          testTimeout: 240_000,
          hookTimeout: 240_000,
        },
      },
    ],
  },
});
