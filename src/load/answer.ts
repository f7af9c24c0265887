// The child process's side: it imports each module, and answers a question about its exports with plain data.

import { existsSync, readFileSync } from 'node:fs';
import { SourceMap } from 'node:module';
import { dirname, relative, resolve, sep } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { membersOf } from '../basics/values.ts';
import type { Job, Report } from './process.ts';

export function answerJobs<TQuestion, TAnswer>(read: (exported: object, question: TQuestion) => TAnswer): void {
  const inherited = { ...process.env };
  const report = (lambdaGate: Report<TAnswer>['lambdaGate']): unknown => process.send?.({ lambdaGate });

  // Work that a module has left running, such as a connection to a database, may fail at any time.
  process.on('uncaughtException', () => {});
  process.on('disconnect', () => process.exit());
  process.on('message', async ({ module, environment, question }: Job<TQuestion>) => {
    for (const name of Object.keys(process.env)) delete process.env[name];
    Object.assign(process.env, inherited, environment);
    try {
      const exported = await import(pathToFileURL(module).href);
      report({ imported: true });
      report({ result: { answer: read(exported, question) } });
    } catch (error) {
      report({ result: { failure: failureOf(error) } });
    }
  });
}

const OWN_FOLDER = dirname(dirname(import.meta.filename)) + sep;

/** What was thrown, and the nearest line of the user's own source. */
export function failureOf(error: unknown): string {
  const frames = String(membersOf(error).stack).matchAll(/^ +at (?:async )?(?:.*? \()?(.+):(\d+):(\d+)\)?$/gm);
  const place = [...frames]
    .map(([, file = '', line, column]) => originOf(file, Number(line), Number(column)))
    .find(({ file }) => !/^node:|node_modules/.test(file) && !file.startsWith(OWN_FOLDER));
  const text = String(error).replace(/^TypeError: lambda-gate: /, '');
  return place ? `${text}\nat ${relative('.', place.file)}:${place.line}` : text;
}

function originOf(location: string, line: number, column: number): { file: string; line: number } {
  const file = location.startsWith('file:') ? fileURLToPath(location) : location;
  if (!existsSync(`${file}.map`)) return { file, line };
  const origin = new SourceMap(JSON.parse(readFileSync(`${file}.map`, 'utf8'))).findOrigin(line, column);
  return 'fileName' in origin
    ? { file: resolve(dirname(file), origin.fileName), line: origin.lineNumber }
    : { file, line };
}
