// Finds and loads the functions' handlers, to learn what they need.
import { existsSync, mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { compile } from './compile.ts';
import type { Serverless, Service } from './service.ts';
import { type Job, type Loaded, LoaderThread } from './thread.ts';

const EXTENSIONS = ['.ts', '.js', '.mts', '.mjs', '.cts', '.cjs', '.tsx', '.jsx'];

export async function loadNeeds(serverless: Serverless, names: string[]): Promise<Map<string, Loaded>> {
  const { service, serviceDir } = serverless;
  const handlers = names.map((name) => ({ name, ...locate(serviceDir, service.functions[name]?.handler ?? '') }));
  const files = [...new Set(handlers.flatMap(({ file }) => file ?? []))];

  // Inside the service, so that a bundle finds the packages that it leaves out. No zip ever holds this folder.
  mkdirSync(join(serviceDir, '.serverless'), { recursive: true });
  const folder = mkdtempSync(join(serviceDir, '.serverless', 'gate-check-'));
  const thread = new LoaderThread();
  try {
    const modules = await compile(serverless, files, folder);
    const results = new Map<string, Loaded>();
    const environments = new Map<string, Job['environment']>();
    for (const { name, file, stem, members } of handlers) {
      const module = (file && modules.get(file)) || new Error(`There is no file ${stem}.ts or ${stem}.js.`);
      if (typeof module !== 'string') {
        results.set(name, { failure: module.message });
        continue;
      }
      const environment = environmentOf(service, name);
      // A module runs once in a thread, and what it exports may depend on the variables.
      if (!isDeepStrictEqual(environments.get(module) ?? environment, environment)) await thread.stop();
      environments.set(module, environment);
      results.set(name, await thread.load({ module, members, environment }));
    }
    return results;
  } finally {
    await thread.stop();
    rmSync(folder, { recursive: true, force: true });
  }
}

/** `src/users.create` is the export `create` of `src/users.ts`. A file's name may hold dots, and an export may be nested. */
function locate(serviceDir: string, handler: string): { file?: string; stem: string; members: string[] } {
  const words = basename(handler).split('.');
  const stemOf = (length: number): string => join(dirname(handler), words.slice(0, length).join('.'));
  for (let length = words.length - 1; length > 0; length--) {
    const stem = stemOf(length);
    const candidates = [stem, join(stem, 'index')].flatMap((path) =>
      EXTENSIONS.map((end) => resolve(serviceDir, path + end)),
    );
    const file = candidates.find((path) => existsSync(path));
    if (file) return { file, stem, members: words.slice(length) };
  }
  return { stem: stemOf(words.length - 1), members: [] };
}

/** A reference such as `!Ref Table` has no value before the deploy, but a module may insist that its variable is set. */
function environmentOf({ provider, functions }: Service, name: string): Record<string, string> {
  const variables = Object.entries({ ...provider.environment, ...functions[name]?.environment });
  return Object.fromEntries(
    variables.flatMap(([key, value]) =>
      value === null ? [] : [[key, typeof value === 'object' ? 'unresolved' : String(value)]],
    ),
  );
}
