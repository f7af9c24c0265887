import assert from 'node:assert/strict';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { ENTRIES, LAMBDA_FLAGS, node, program, project, run, toJavaScript, tools } from '../projects.ts';

const MAIN = `
  ${ENTRIES.map((entry) => `import '${entry}';`).join('\n')}
  import { check } from './service.js';
  check().then(() => console.log(process.versions.node.split('.')[0]));`;

const unbundled = (name, format, version) => async () => {
  const folder = await project(`${name} ${version}`, {
    'package.json': { type: format === 'esm' ? 'module' : 'commonjs' },
    'service.js': toJavaScript(program('service.ts'), format),
    'main.js': toJavaScript(MAIN, format),
  });
  const binary = version === 22 ? (await tools()).node22 : process.execPath;
  assert.equal(await run(folder, binary, ...LAMBDA_FLAGS, 'main.js'), `${version}\n`);
};

export const loading = {
  'unbundled CommonJS on Node 22 loads every entry, and answers': unbundled('CommonJS', 'cjs', 22),
  'unbundled CommonJS on Node 24 loads every entry, and answers': unbundled('CommonJS', 'cjs', 24),
  'unbundled ESM on Node 22 loads every entry, and answers': unbundled('ESM', 'esm', 22),
  'unbundled ESM on Node 24 loads every entry, and answers': unbundled('ESM', 'esm', 24),

  async 'the two copies in one process know what the other has made'() {
    await node(await project('copies', { 'main.mjs': program('two-copies.mjs') }), ...LAMBDA_FLAGS, 'main.mjs');
  },

  async 'the package holds the manual, and the licences of what it inlines'() {
    const installed = join(await project('files', {}), '../node_modules/lambda-gate');
    const wanted = ['README.md', 'LICENSE', 'docs/start.md', 'dist/cjs/THIRD-PARTY-LICENSES.txt'];
    assert.deepEqual(
      wanted.filter((file) => !existsSync(join(installed, file))),
      [],
    );
  },
};
