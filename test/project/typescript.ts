import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

/** What `tsc` says of a project. Empty if it compiles. */
export function tsc(project) {
  const { status, stdout, stderr } = spawnSync(
    process.execPath,
    ['node_modules/typescript/bin/tsc', '-p', project, '--pretty', 'false'],
    { encoding: 'utf8' },
  );
  return status === 0 ? '' : stdout + stderr || 'tsc failed';
}

/** What `tsc` says of these files, compiled as strictly as the library is. */
export function compile(files, compilerOptions = {}) {
  mkdirSync('.local', { recursive: true });
  const folder = mkdtempSync('.local/compile-');
  try {
    for (const [name, code] of Object.entries(files)) writeFileSync(join(folder, name), code);
    writeFileSync(
      join(folder, 'tsconfig.json'),
      JSON.stringify({ extends: '../../tsconfig.json', compilerOptions, files: Object.keys(files), include: [] }),
    );
    return tsc(folder);
  } finally {
    rmSync(folder, { recursive: true });
  }
}
