import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { LAMBDA_FLAGS, node, program, run, TEMPORARY, TSCONFIG, tarball, tools, write } from '../projects.ts';

const MANAGERS = {
  npm: async (folder, ...packages) => run(folder, 'npm', 'install', '--strict-peer-deps', ...packages),
  pnpm: async (folder, ...packages) =>
    run(folder, (await tools()).pnpm, 'add', '--strict-peer-dependencies', ...packages),
};

const beside = (version, manager) => async () => {
  const folder = write(join(TEMPORARY, `middy-${version}-${manager}`), {
    'package.json': { private: true, type: 'module' },
    'tsconfig.json': TSCONFIG,
    'main.ts': program('beside-middy.ts'),
  });
  await MANAGERS[manager](
    folder,
    `@middy/core@${version}`,
    `@middy/http-cors@${version}`,
    '@types/aws-lambda',
    '@types/node@22',
  );
  await MANAGERS[manager](folder, await tarball(), 'valibot');

  const installed = JSON.parse(readFileSync(join(folder, 'node_modules/@middy/core/package.json'), 'utf8')).version;
  assert.equal(Number.parseInt(installed, 10), version);
  await node(folder, (await tools()).newestTsc);
  await node(folder, ...LAMBDA_FLAGS, 'main.js');
  return installed;
};

export const middy = Object.fromEntries(
  [4, 5, 6, 7].flatMap((version) =>
    Object.keys(MANAGERS).map((manager) => [
      `${manager} installs it beside Middy ${version}, and every way in answers`,
      beside(version, manager),
    ]),
  ),
);
