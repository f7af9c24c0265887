// Runs each hostile request in its own process, as a 128 MB function with a 100 MB heap.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { httpEvent } from 'lambda-gate/testing';
import { CASES, honestOrder } from './limits-cases.ts';

const MB = 2 ** 20;
const folder = mkdtempSync(join(tmpdir(), 'lambda-gate-stress-'));
const [bundle, eventFile] = [join(folder, 'function.mjs'), join(folder, 'event.json')];
process.on('exit', () => rmSync(folder, { recursive: true, force: true }));
buildSync({
  entryPoints: ['test/stress/limits-function.ts'],
  outfile: bundle,
  tsconfig: 'tsconfig.json',
  bundle: true,
  minify: true,
  format: 'esm',
  platform: 'node',
});

function run(way, name, { memory = 128, heap = 100, calls = 1 } = {}) {
  // The heap is both generations. Node counts the young one as three semi-spaces.
  const flags = [`--max-old-space-size=${Math.round(heap * 0.91)}`, `--max-semi-space-size=${Math.round(heap * 0.03)}`];
  const { status, stdout } = spawnSync(process.execPath, [...flags, bundle, way, name, eventFile, String(memory)], {
    encoding: 'utf8',
    timeout: 60_000,
    env: { CALLS: String(calls) },
  });
  return status === 0 ? JSON.parse(stdout) : undefined;
}

const verdicts = [];
function report(holds, line) {
  verdicts.push(holds);
  console.log(`${holds ? 'ok  ' : 'FAIL'} ${line}`);
}

console.log(`     ${'case'.padEnd(43)}status     time     peak  answer`);
// An argument runs only the cases whose names match it.
for (const [title, name, request] of CASES.filter(([title]) => title.match(process.argv[2] ?? ''))) {
  writeFileSync(eventFile, JSON.stringify(httpEvent(request())));
  for (const way of ['api', 'wrap', 'gate']) {
    const result = run(way, name);
    const label = `${title.padEnd(37)} ${way.padEnd(4)}`;
    if (!result) {
      report(false, `${label} the process died`);
      continue;
    }
    const {
      status,
      times: [time],
      peakBytes,
      responseBytes,
      nextStatus,
      detail,
    } = result;
    report(
      status >= 400 &&
        status < 500 &&
        time < 1000 &&
        peakBytes < 128 * MB &&
        responseBytes < 64 * 1024 &&
        nextStatus === 200,
      `${label} ${status} ${time.toFixed(0).padStart(8)} ms ${(peakBytes / MB).toFixed(0).padStart(5)} MB  ${responseBytes} B, then ${nextStatus}: ${detail}`,
    );
  }
}

if (process.argv[2]) process.exit(verdicts.includes(false) ? 1 : 0);

// An order of 5 MB has more values than a function of 128 MB takes, so this one has 1,024 MB.
function medianFor(bytes) {
  writeFileSync(eventFile, JSON.stringify(httpEvent(honestOrder(bytes))));
  const { status, times } = run('api', 'items', { memory: 1024, heap: 1000, calls: 41 });
  return status === 200 ? times.toSorted((a, b) => a - b)[20] : Number.NaN;
}
// The sizes take turns and the best of each counts, so that a busy moment of the machine does not decide.
const rounds = Array.from({ length: 4 }, () => [500 * 1024, 5000 * 1024].map(medianFor));
const [small, large] = [0, 1].map((size) => Math.min(...rounds.map((round) => round[size])));
report(
  large / small <= 13,
  `an order of 5 MB takes ${(large / small).toFixed(1)} times one of 500 KB (medians: ${large.toFixed(1)} and ${small.toFixed(2)} ms)`,
);

const failed = verdicts.filter((holds) => !holds).length;
console.log(`${verdicts.length - failed} passed, ${failed} failed`);
process.exitCode = failed > 0 ? 1 : 0;
