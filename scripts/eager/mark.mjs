// V8 reads a function twice: it skims it as the file loads, and parses it at its first call. One that stands in
// parentheses is compiled at the first reading. This puts them around each function in dist/ that a first request runs.
import { readFileSync, writeFileSync } from 'node:fs';
import { Session } from 'node:inspector/promises';
import { parenthesise } from './parenthesise.mjs';

const DIST = new URL('../../dist/', import.meta.url).href;

export async function markEagerFunctions() {
  const session = new Session();
  session.connect();
  await session.post('Profiler.enable');
  await session.post('Profiler.startPreciseCoverage', { callCount: true });
  await import('./first-request.mjs');
  const { result } = await session.post('Profiler.takePreciseCoverage');
  session.disconnect();

  for (const { url, functions } of result.filter((script) => script.url.startsWith(DIST))) {
    const ran = functions.flatMap(({ ranges }) => ranges).filter(({ count }) => count > 0);
    /** @param {{ start: number, end: number }} node */
    const hasRun = ({ start, end }) => ran.some((range) => range.startOffset === start && range.endOffset === end);
    writeFileSync(new URL(url), parenthesise(readFileSync(new URL(url), 'utf8'), hasRun));
  }
}
