import assert from 'node:assert/strict';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { PROJECT } from '../../../scripts/local/sls.ts';
import { install, LAMBDA_FLAGS, manifest, node, program, run, TSCONFIG, tarball, tools, write } from '../projects.ts';

const versionIn = (folder) =>
  JSON.parse(readFileSync(join(folder, 'node_modules/valibot/package.json'), 'utf8')).version;

/** Some cases use a function that an older valibot lacks, such as `v.cache`. Those functions come from this checkout's. */
async function runBehaviourSuite(folder) {
  const installed = (
    await node(folder, '--input-type=module', '-e', "console.log(import.meta.resolve('valibot'))")
  ).trim();
  const [theirs, ours] = [await import(installed), await import('valibot')];
  const lacking = Object.keys(ours).filter((name) => !(name in theirs));
  const proof = join(folder, 'was-loaded');
  write(folder, {
    'valibot.mjs': `
      import { writeFileSync } from 'node:fs';
      export * from ${JSON.stringify(installed)};
      export { ${lacking} } from ${JSON.stringify(import.meta.resolve('valibot'))};
      writeFileSync(${JSON.stringify(proof)}, '');`,
  });
  const vitest = [
    'node_modules/vitest/vitest.mjs',
    'run',
    '--root=.',
    '--config=test/package/vitest.config.ts',
    '--reporter=dot',
  ];
  const output = await run(
    PROJECT,
    'env',
    `VALIBOT=${join(folder, 'valibot.mjs')}`,
    'NO_COLOR=1',
    process.execPath,
    ...vitest,
  );
  assert.ok(existsSync(proof));
  return /Tests +(\d+ passed)/.exec(output)[1];
}

const worksWith = (wanted) => async () => {
  const packages = ['--strict-peer-deps', await tarball(), `valibot@${wanted}`, '@types/node@22'];
  const folder = await install(`valibot-${wanted}`, packages, { type: 'module' });
  // It fails if a second valibot has been put in, or a peer range is broken.
  assert.equal((await run(folder, 'npm', 'ls', '--all', '--parseable', 'valibot')).trim().split('\n').length, 1);

  write(folder, {
    'tsconfig.json': TSCONFIG,
    'exact-types.ts': program('exact-types.ts'),
    'service.ts': `${program('service.ts')}\nawait check();`,
  });
  await node(folder, (await tools()).newestTsc);
  await node(folder, ...LAMBDA_FLAGS, 'service.js');

  const version = versionIn(folder);
  return `${version}; ${version === versionIn(PROJECT) ? '`npm test` runs the suite on it' : await runBehaviourSuite(folder)}`;
};

export const valibot = {
  'the oldest valibot in the peer range has exact types, and passes the behaviour suite': worksWith(
    manifest.peerDependencies.valibot.replace('^', ''),
  ),
  'the newest valibot has exact types, and passes the behaviour suite': worksWith('latest'),
};
