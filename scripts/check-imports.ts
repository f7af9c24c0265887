// Holds the imports to one direction, and each dependency to its entry.
import { globSync, readFileSync } from 'node:fs';
import { dirname, join, relative, sep } from 'node:path';

/** A folder imports only those before it. */
const ORDER = [
  'basics',
  'schema',
  'validation',
  'groups',
  'messages',
  'problems',
  'service',
  'http',
  'contract',
  'pipeline',
  'middy',
  'api',
  'rules',
  'locales',
  'files',
  'auth',
  'request',
  'router',
  'openapi',
  'events',
  'testing',
  'stream',
  'local',
];

/** Where a package may be imported. Types, valibot and Node's own modules may be imported anywhere. */
const HOMES: Record<string, RegExp> = {
  '@middy/core': /^src\/middy\//,
  '@middy/http-error-handler': /^src\/middy\/packages\.ts$/,
  '@middy/http-json-body-parser': /^src\/middy\/packages\.ts$/,
  '@remix-run/multipart-parser': /^src\/files\//,
  '@remix-run/node-fetch-server': /^src\/local\//,
  '@valibot/to-json-schema': /^src\/openapi\//,
  'content-type': /^src\/files\//,
  cookie: /^src\/http\//,
  jose: /^src\/auth\//,
  'magic-bytes.js': /^src\/files\//,
};

function faultOf(file: string, specifier: string, typeOnly: boolean): string | undefined {
  const target = specifier.startsWith('.')
    ? relative('.', join(dirname(file), specifier)).replaceAll(sep, '/')
    : undefined;
  if (file.startsWith('functions/'))
    return target?.startsWith('src/') ? 'the example uses only the public entries' : undefined;

  const folder = file.split('/')[1] as string;
  if (target) {
    if (folder.endsWith('.ts')) return undefined;
    const [from, to] = [folder, target.split('/')[1] as string].map((name) => ORDER.indexOf(name)) as [number, number];
    return from < 0 || to < 0 || to > from ? `imports run one way: ${ORDER.join(' ← ')}` : undefined;
  }
  if (specifier.startsWith('@middy/') && folder !== 'middy') return 'only middy/ knows Middy';
  if (typeOnly || specifier === 'valibot' || specifier.startsWith('node:')) return undefined;
  return HOMES[specifier]?.test(file) ? undefined : 'this package belongs to another entry';
}

const files = globSync('{src,functions}/**/*.ts').map((file) => file.replaceAll(sep, '/'));
const faults = files.flatMap((file) =>
  [...readFileSync(file, 'utf8').matchAll(/^(?:import|export)( type)?[^;']*?(?:from )?'([^']+)';$/gm)]
    .filter(([statement]) => /^import|from '/.test(statement))
    .flatMap(([, type, specifier = '']) => {
      const fault = faultOf(file, specifier, type !== undefined);
      return fault ? `${file} imports ${specifier}: ${fault}` : [];
    }),
);

console.log(faults.length > 0 ? faults.join('\n') : `Imports are in order in ${files.length} files.`);
process.exitCode = faults.length > 0 ? 1 : 0;
