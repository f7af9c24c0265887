// The built plugin, in the real `sls`.
import { execFile } from 'node:child_process';
import { globSync } from 'node:fs';
import { beforeAll, describe, expect, test } from 'vitest';
import { stringify } from 'yaml';
import { SLS, slsEnvironment } from '../../scripts/local/sls.ts';
import { PASSED, STOPPED, saidOf, serviceOf, WARNED, withFolder } from '../support/serverless.ts';

function sls(cases, ...args) {
  const { files, config } = serviceOf(cases);
  const service = { ...config, configValidationMode: 'error', plugins: ['lambda-gate/serverless'] };
  const yaml = stringify(service, { aliasDuplicateObjects: false });
  return withFolder({ ...files, 'serverless.yml': yaml }, (cwd) => {
    const { promise, resolve } = Promise.withResolvers();
    const options = { cwd, env: slsEnvironment(), timeout: 120_000, killSignal: 'SIGKILL' } as const;
    execFile(process.execPath, [SLS, ...args], options, (error, stdout, stderr) =>
      resolve({
        status: error ? error.code : 0,
        output: `${stderr}\n${stdout}`,
        zips: globSync('.serverless/*.zip', { cwd }),
      }),
    );
    return promise;
  });
}

describe('sls package, where the service and its contracts disagree', () => {
  let run: unknown;
  beforeAll(async () => {
    run = await sls([...STOPPED, ...PASSED], 'package');
  });

  test('fails, and makes no zip', () => {
    expect(run).toEqual({ status: 1, output: expect.stringContaining('its contracts disagree'), zips: [] });
  });

  test.each(STOPPED)('reports %s', (name, _handler, _config, text) => {
    expect(saidOf(name, run.output)).toMatch(text);
  });
});

describe('sls package, where there are only warnings', () => {
  const hanging = [
    'hangs',
    'await new Promise(() => {})',
    {},
    /cannot be loaded: It was still loading after 10 seconds/,
  ];
  let run: unknown;
  beforeAll(async () => {
    run = await sls([hanging, ...WARNED, ...PASSED], 'package');
  });

  test('makes the zip', () => {
    expect(run).toMatchObject({ status: 0, zips: ['.serverless/checked.zip'] });
  });

  test.each([hanging, ...WARNED])('warns of %s', (name, _handler, _config, text) => {
    expect(saidOf(name, run.output)).toMatch(text);
  });

  test('says nothing of the other functions', () => {
    expect(PASSED.map(([name]) => saidOf(name, run.output)).join('')).toBe('');
  });
});

// A deploy that got past the check would fail in another way, since AWS's address here is a closed local port.
test.each([['deploy'], ['deploy', 'function', '-f', 'queue'], ['gate', 'check']])(
  'sls %s %s stops at a finding',
  async (...args) => {
    const { status, output, zips } = await sls(STOPPED.slice(0, 1), ...args);
    expect([status, saidOf('queue', output), zips]).toEqual([1, expect.stringContaining('would be deleted'), []]);
  },
);

test('sls gate check only checks', async () => {
  const { status, output, zips } = await sls(PASSED.slice(0, 2), 'gate', 'check');
  expect([status, output.trim(), zips]).toEqual([0, '2 functions agree with their contracts.', []]);
});
