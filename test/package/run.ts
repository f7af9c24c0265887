// Installs the package in another project, from a tarball and from a git URL, and runs the README's first example there.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { runInNewContext } from 'node:vm';
import { buildSync } from 'esbuild';

const manifest = JSON.parse(readFileSync('package.json', 'utf8'));
const readme = readFileSync('README.md', 'utf8');
const [example, problem] = ['ts', 'json'].map((language) => readme.split(`\`\`\`${language}\n`)[1].split('```')[0]);
const entries = Object.keys(manifest.exports)
  .filter((entry) => entry !== './package.json')
  .map((entry) => `lambda-gate${entry.slice(1)}`);

const program = `${example}
${entries.map((entry, index) => `export * as entry${index} from '${entry}';`).join('\n')}
import { invoke } from 'lambda-gate/testing';

// @ts-expect-error If the types were lost, this would compile.
api({ body: User, group: 'patch' }, ({ body }) => body.password);

const context = { awsRequestId: '${JSON.parse(problem).requestId}' };
const bodies = [{ username: 'member1', password: 'long enough' }, { username: 'a' }];
const answers = await Promise.all(bodies.map((body) => invoke(createUser, { url: '/users', body }, context)));
console.log(JSON.stringify(answers.map(({ body }) => body)));
`;

const form = `
  import { defineGroups } from 'lambda-gate';
  import { notBlank } from 'lambda-gate/rules';
  import * as v from 'valibot';
  const g = defineGroups({ create: {}, admin: {} });
  const Form = g.resolve(v.object({ name: v.pipe(v.string(), notBlank()), role: g.field({ admin: v.string() }) }), 'create');
  globalThis.verdicts = [{ name: 'a' }, { name: ' ' }, { name: 'a', role: 'admin' }].map((value) => v.is(Form, value));`;

/** A model must also bundle for a browser, and run with none of what Node adds. */
function checkForm(project) {
  const { outputFiles } = buildSync({
    stdin: { contents: form, resolveDir: project },
    bundle: true,
    platform: 'browser',
    write: false,
  });
  const page = {};
  runInNewContext(outputFiles[0].text, page);
  assert.deepEqual([...page.verdicts], [true, false, false]);
}

const folder = mkdtempSync(join(tmpdir(), 'lambda-gate-package-'));
process.on('exit', () => rmSync(folder, { recursive: true, force: true }));
const run = (cwd, command, ...args) => execFileSync(command, args, { cwd, encoding: 'utf8', timeout: 600_000 });

function check(name, source) {
  const project = join(folder, name);
  const compilerOptions = {
    strict: true,
    module: 'nodenext',
    target: 'es2024',
    skipLibCheck: true,
    declaration: true,
    types: ['node'],
  };
  mkdirSync(project);
  writeFileSync(join(project, 'package.json'), JSON.stringify({ type: 'module', private: true }));
  writeFileSync(join(project, 'tsconfig.json'), JSON.stringify({ compilerOptions }));
  writeFileSync(join(project, 'example.ts'), program);

  // One of each, so that the types are checked on the newest TypeScript and on one that many projects still use.
  const typescript = name === 'tarball' ? 'typescript@5.9' : `typescript@${manifest.devDependencies.typescript}`;
  const peers = Object.entries(manifest.peerDependencies).map((peer) => peer.join('@'));
  run(project, 'npm', 'install', '--no-audit', '--no-fund', source(), ...peers, typescript, '@types/node@24');
  run(project, process.execPath, 'node_modules/typescript/bin/tsc');
  assert.deepEqual(JSON.parse(run(project, process.execPath, 'example.js')), [
    { code: 0, message: 'OK', data: { name: 'member1' } },
    JSON.parse(problem),
  ]);
  checkForm(project);
}

const SOURCES = {
  tarball: () =>
    join(folder, run('.', 'npm', 'pack', '--silent', '--pack-destination', folder).trim().split('\n').at(-1)),
  git: () => `git+${pathToFileURL('.').href}#${run('.', 'git', 'rev-parse', 'HEAD').trim()}`,
};

let failed = 0;
for (const [name, source] of Object.entries(SOURCES)) {
  try {
    check(name, source);
    console.log(`ok   from the ${name} source, the README's example compiles and gives the README's answers`);
  } catch (error) {
    failed++;
    console.log(`FAIL from the ${name} source: ${error.message}\n${error.stdout ?? ''}`);
  }
}
console.log(`${Object.keys(SOURCES).length - failed} passed, ${failed} failed`);
process.exitCode = failed > 0 ? 1 : 0;
