// The released commit's tests and example, in a folder where `lambda-gate` is today's built package.
import { execFileSync, spawnSync } from 'node:child_process';
import {
  globSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  realpathSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';

export const RELEASE = '0ec9d41';

const PROJECT = join(import.meta.dirname, '../..');

export function hasRelease() {
  return spawnSync('git', ['cat-file', '-e', `${RELEASE}^{commit}`], { cwd: PROJECT }).status === 0;
}

/** The released files as they are, with today's dependencies beside them. */
export function checkOut(name) {
  const folder = join(PROJECT, '.local', name);
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(join(folder, 'node_modules'), { recursive: true });
  const archive = execFileSync('git', ['archive', RELEASE], { cwd: PROJECT, maxBuffer: 2 ** 28 });
  execFileSync('tar', ['-x', '-C', folder], { input: archive });
  for (const dependency of readdirSync(join(PROJECT, 'node_modules'))) {
    symlinkSync(realpathSync(join(PROJECT, 'node_modules', dependency)), join(folder, 'node_modules', dependency));
  }
  return folder;
}

/** Cuts every way by which the folder's tests could reach its own source. */
export function useTodaysPackage(folder) {
  const editJson = (file, edit) => {
    const json = JSON.parse(readFileSync(join(folder, file), 'utf8'));
    edit(json);
    writeFileSync(join(folder, file), JSON.stringify(json));
  };
  symlinkSync(PROJECT, join(folder, 'node_modules/lambda-gate'));
  editJson('package.json', (manifest) => Object.assign(manifest, { name: 'released', exports: undefined }));
  editJson('tsconfig.json', (config) => {
    config.compilerOptions.paths = undefined;
    config.include = ['functions', 'test/types'];
  });
  // Some tests bundle an entry's source file.
  for (const file of globSync('src/**/index.ts', { cwd: folder })) {
    const entry = file.replace(/^src|[\\/]index\.ts$/g, '').replace('middleware', 'middy');
    writeFileSync(join(folder, file), `export * from 'lambda-gate${entry.replace('\\', '/')}';\n`);
  }
  const test = {
    include: ['test/{behaviour,example}/*.test.ts', 'test/openapi/example.test.ts'],
    // The first reads the library's insides. The others test the example's local tools.
    exclude: ['test/example/{routes,dev,secrets}.test.ts'],
    restoreMocks: true,
    testTimeout: 240_000,
    hookTimeout: 240_000,
  };
  writeFileSync(join(folder, 'vitest.config.ts'), `export default ${JSON.stringify({ test })};\n`);
}
