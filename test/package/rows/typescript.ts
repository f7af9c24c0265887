import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ENTRIES, node, program, project, tools } from '../projects.ts';

const RESOLUTIONS = {
  node10: ['commonjs', { module: 'commonjs', moduleResolution: 'node10', esModuleInterop: true }],
  'node16 from CommonJS': ['commonjs', { module: 'node16' }],
  'node16 from ESM': ['module', { module: 'node16' }],
  bundler: ['module', { module: 'esnext', moduleResolution: 'bundler' }],
};

/** A module whose declarations must name the type of every export, of what it takes and of what it gives. */
async function signatures() {
  const lines = await Promise.all(
    ENTRIES.map(async (entry, index) => [
      `import * as entry${index} from '${entry}';`,
      ...Object.keys(await import(entry)).map(
        (name) => `export const ${name}${index} = signatureOf(entry${index}.${name});`,
      ),
    ]),
  );
  return `
    type Signature<T> = T extends (...args: infer A) => infer R ? [A, R] : T extends new (...args: infer A) => infer R ? [A, R] : [];
    declare function signatureOf<T>(value: T): [T, Signature<T>, { [K in keyof T]: T[K] }];
    ${lines.flat().join('\n')}
    export const api = signatureOf(entry0.createApi());
    export const groups = signatureOf(entry0.defineGroups({ create: {} }));`;
}

const compiles = (tsc, resolution) => async () => {
  const [type, resolving] = RESOLUTIONS[resolution];
  const compilerOptions = {
    ...resolving,
    target: 'es2022',
    lib: ['es2022'],
    types: ['node'],
    strict: true,
    declaration: true,
  };
  const folder = await project(`${tsc} ${resolution}`, {
    'package.json': { type },
    'exact-types.ts': program('exact-types.ts'),
    'service.ts': program('service.ts'),
    'signatures.ts': await signatures(),
    'main-entry.json': { compilerOptions, files: ['exact-types.ts'] },
    'all-entries.json': {
      compilerOptions: { ...compilerOptions, skipLibCheck: true },
      files: ['service.ts', 'signatures.ts'],
    },
  });
  const compiler = (await tools())[tsc];
  await node(folder, compiler, '-p', 'main-entry.json');
  await node(folder, compiler, '-p', 'all-entries.json');
  // An ordinary program's declarations need only the names that the entries export.
  const declarations = ['exact-types.d.ts', 'service.d.ts'].map((file) => readFileSync(join(folder, file), 'utf8'));
  assert.deepEqual(declarations.join('').match(/lambda-gate\/(internal|dist)[^)]*\)\.\w+/g), null);
  return (await node(folder, compiler, '--version')).trim();
};

export const typescript = Object.fromEntries(
  Object.keys(RESOLUTIONS).flatMap((resolution) => [
    [`TypeScript 5.4, ${resolution}: exact types and declarations`, compiles('oldestTsc', resolution)],
    // TypeScript 7 has no node10.
    ...(resolution === 'node10'
      ? []
      : [[`the newest TypeScript, ${resolution}: exact types and declarations`, compiles('newestTsc', resolution)]]),
  ]),
);
