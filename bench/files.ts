import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Id } from './contenders.ts';
import { httpEvent } from './lambda.ts';

export const ROOT = join(import.meta.dirname, '..');
export const OUT = join(ROOT, '.local', 'bench');

export type Format = 'esm' | 'cjs';

export const EXTENSIONS = { esm: '.mjs', cjs: '.cjs' };

export const bundleOf = (id: Id, format: Format = 'esm') => join(OUT, id + EXTENSIONS[format]);

export const scriptOf = (name: 'first-call' | 'rounds') => join(OUT, 'processes', `${name}.mjs`);

/** Saves the event for a measuring process to read, and gives its path. */
export function saveEvent(body: string): string {
  const path = join(OUT, `event-${body.length}.json`);
  writeFileSync(path, JSON.stringify(httpEvent(body)));
  return path;
}
