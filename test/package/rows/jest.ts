import assert from 'node:assert/strict';
import { ENTRIES, node, program, project } from '../projects.ts';

const TEST = `
  ${ENTRIES.map((entry) => `import '${entry}';`).join('\n')}
  import { check } from './service';
  test('the service answers', check);`;

const withConfiguration = (name, files) => async () => {
  const folder = await project(name, { ...files, 'service.ts': program('service.ts'), 'service.test.ts': TEST });
  const report = JSON.parse(await node(folder, '../node_modules/jest/bin/jest.js', '--json', '--no-cache'));
  assert.deepEqual([report.numPassedTests, report.success], [1, true]);
};

export const jest = {
  // The settings that SAM's TypeScript template has.
  'Jest with ts-jest needs no change to its configuration': withConfiguration('ts-jest', {
    'jest.config.json': { preset: 'ts-jest' },
    'tsconfig.json': {
      compilerOptions: {
        target: 'es2020',
        module: 'es2015',
        moduleResolution: 'node',
        strict: true,
        esModuleInterop: true,
        skipLibCheck: true,
      },
    },
  }),
  'Jest with babel-jest needs no change to its configuration': withConfiguration('babel-jest', {
    'babel.config.json': {
      presets: [['@babel/preset-env', { targets: { node: 'current' } }], '@babel/preset-typescript'],
    },
  }),
};
