// Compiles src/ to dist/. Plain JavaScript, because an install from a git URL runs it on whatever Node it finds.
import { execSync } from 'node:child_process';
import { rmSync } from 'node:fs';
import { buildCommonJs } from './commonjs.mjs';

rmSync('dist', { recursive: true, force: true });
execSync('tsc -p tsconfig.build.json', { stdio: 'inherit' });
await buildCommonJs();
