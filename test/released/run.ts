// Holds today's built package to the released commit's behaviour suite, type tests and example service.
// A case may fail only if corrected.json lists it. Arguments narrow the run to some test files, as they do for Vitest.
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { checkOut, hasRelease, RELEASE, useTodaysPackage } from './checkout.ts';

if (!hasRelease()) {
  console.log(`Skipped: this checkout lacks the commit ${RELEASE}. Fetch the whole history.\n0 passed, 0 failed`);
  process.exit(0);
}

const filters = process.argv.slice(2);
const folder = checkOut('released');
useTodaysPackage(folder);
const run = (...args) => spawnSync(process.execPath, args, { cwd: folder, encoding: 'utf8', maxBuffer: 2 ** 28 });

function typeResults() {
  const { status, stdout } = run('node_modules/typescript/bin/tsc', '--pretty', 'false');
  if (status === 0) return [{ name: 'the type tests and the example compile' }];
  return stdout.split(/\n(?=\S)/).map((error) => ({ name: error.split('\n')[0], failure: error }));
}

function testResults() {
  const report = join(folder, 'report.json');
  const { status } = run(
    'node_modules/vitest/vitest.mjs',
    'run',
    '--reporter=json',
    `--outputFile=${report}`,
    ...filters,
  );
  const results = JSON.parse(readFileSync(report, 'utf8')).testResults.flatMap((file) => {
    const path = relative(folder, file.name);
    if (file.message) return { name: path, failure: file.message };
    return file.assertionResults
      .filter((test) => test.status === 'passed' || test.status === 'failed')
      .map((test) => ({ name: `${path}: ${test.fullName}`, failure: test.failureMessages[0] }));
  });
  const failedOutsideTests = status !== 0 && !results.some(({ failure }) => failure);
  return failedOutsideTests ? [...results, { name: 'Vitest', failure: 'It failed outside any test.' }] : results;
}

const corrections = JSON.parse(readFileSync(join(import.meta.dirname, 'corrected.json'), 'utf8'));
const covers = ({ cases }, { name }) => new RegExp(cases).test(name);

const results = [...typeResults(), ...testResults()];
const failures = results.filter(({ failure }) => failure);
const broken = failures.filter((result) => !corrections.some((correction) => covers(correction, result)));
const stale = corrections.filter((correction) => !filters.length && !failures.some((each) => covers(correction, each)));

for (const { name, failure } of broken) console.log(`FAIL ${name}\n${failure.split('\n    at ')[0]}\n`);
for (const { cases } of stale) console.log(`FAIL corrected.json lists /${cases}/, but no such case fails\n`);
console.log(
  `${failures.length - broken.length} cases differ from ${RELEASE} through ${corrections.length} corrections.`,
);
console.log(`${results.length - failures.length} passed, ${broken.length + stale.length} failed`);
process.exitCode = broken.length + stale.length > 0 ? 1 : 0;
