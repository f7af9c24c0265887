// What `openapi`, `access`, `snapshot` and `diff` make of a module's exports.

import { existsSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import * as compat from '../compat/index.ts';
import { declarationOf } from '../contract/declaration.ts';
import { failureOf } from '../load/answer.ts';
import { exportAt, handlersIn } from '../load/exports.ts';
import { type OpenApiOptions, openapi } from '../openapi/index.ts';
import type { Flags, SubcommandName } from './arguments.ts';
import { jsonText, type Output, painter } from './output.ts';
import { readText } from './trouble.ts';

export interface Question {
  name: Exclude<SubcommandName, 'check'>;
  file: string;
  flags: Flags;
  hasColour: boolean;
  /** For `diff`. */
  snapshot: { file: string; text: string } | undefined;
}

export function answerQuestion(exported: object, question: Question): Output {
  const { file, name, snapshot } = question;
  try {
    const handlers = handlersIn(exported);
    if (Object.keys(handlers).length === 0) {
      return { text: '', trouble: `${file} exports no handler, router or Middy chain with a gate.` };
    }
    if (name === 'openapi') return { text: jsonText(documentOf(exported, handlers, question)) };
    const named = Object.entries(handlers).flatMap(([path, handler]) => {
      const declaration = declarationOf(handler);
      return declaration ? { name: path, declaration } : [];
    });
    const current = compat.snapshotOf(named);
    if (snapshot) return changesOutput(compat.diff(compat.readSnapshot(snapshot.text), current), question);
    return { text: name === 'access' ? accessOutput(compat.access(current), question) : compat.snapshotText(current) };
  } catch (error) {
    const isOfSnapshot = error instanceof compat.SnapshotError;
    return { text: '', trouble: isOfSnapshot ? `${snapshot?.file} ${error.message}` : `${file}: ${failureOf(error)}` };
  }
}

function documentOf(exported: object, handlers: object, { file, flags }: Question): object {
  const given = exportAt(exported, ['openapi']);
  // The export may be the function itself, or a handler that serves the document.
  const { info, servers, schemas }: Partial<OpenApiOptions> = typeof given === 'object' ? { ...given } : {};
  return openapi({
    info: info ?? infoFor(dirname(resolve(file))),
    servers: flags.server?.map((url) => ({ url })) ?? servers,
    schemas,
    handlers,
  });
}

/** From the nearest package.json. */
function infoFor(folder: string): { title: string; version: string } {
  const file = join(folder, 'package.json');
  if (!existsSync(file) && dirname(folder) !== folder) return infoFor(dirname(folder));
  const { name = 'API', version = '0.0.0' } = existsSync(file) ? JSON.parse(readText(file)) : {};
  return { title: name, version };
}

function accessOutput(rows: ReturnType<typeof compat.access>, { flags, hasColour }: Question): string {
  if (flags.json) return jsonText(rows);
  return flags.markdown ? compat.accessMarkdown(rows) : withHeadings(compat.accessText(rows), hasColour);
}

function changesOutput(changes: ReturnType<typeof compat.diff>, { flags, hasColour }: Question): Output {
  const hasFindings = compat.hasFindings(changes);
  if (flags.json) return { text: jsonText(changes), hasFindings };
  const text = flags.markdown ? compat.diffMarkdown(changes) : withHeadings(compat.diffText(changes), hasColour);
  return { text, hasFindings };
}

/** The first line of each paragraph is its heading. */
function withHeadings(text: string, hasColour: boolean): string {
  return text.replace(/(?<=^|\n\n).+/g, (heading) => painter(hasColour)('bold', heading));
}
