import { existsSync, globSync } from 'node:fs';
import { expect, test } from 'vitest';

const sourceOf = (path) => `src/${path.replace(/\.test\.ts$/, '.ts')}`;

test('every file in test/behaviour is the test of the source file at the same path', () => {
  const paths = globSync('**/*.*', { cwd: 'test/behaviour' });
  expect(paths).not.toEqual([]);
  expect(paths.filter((path) => !path.endsWith('.test.ts') || !existsSync(sourceOf(path)))).toEqual([]);
});
