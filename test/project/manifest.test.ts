import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { resolve } from 'node:path';
import { expect, test } from 'vitest';
import manifest from '../../package.json' with { type: 'json' };

const entries = Object.keys(manifest.exports).flatMap((entry) => /^\.\/(\w+)$/.exec(entry)?.[1] ?? []);

// The build makes the CommonJS copy of whatever these rows name.
test.each(entries)('package.json offers /%s to bundlers, to require and to import', (name) => {
  expect(Object.entries(manifest.exports[`./${name}`])).toEqual([
    ['module', `./dist/${name}/index.js`],
    ['require', `./dist/cjs/${name}/index.js`],
    ['default', `./dist/${name}/index.js`],
  ]);
});

test.each(['', ...entries.map((name) => `/${name}`)])(
  'both copies of lambda-gate%s have the same exports',
  async (entry) => {
    const required = createRequire(import.meta.url)(`lambda-gate${entry}`);
    const imported = await import(resolve(`dist${entry}/index.js`));
    expect(Object.keys(required).sort()).toEqual(Object.keys(imported).sort());
  },
);

test('both copies ship the licence of the JSON Schema converter, and do not import that package', () => {
  for (const file of ['dist/openapi/converter.js', 'dist/cjs/openapi/index.js']) {
    const code = readFileSync(file, 'utf8');
    expect(code).toMatch(/@valibot\/to-json-schema \d.*Permission is hereby granted/s);
    expect(code).not.toMatch(/(from |require\()['"]@valibot/);
  }
});

test('the CommonJS copy ships the licence of each package that it inlines', () => {
  const licences = readFileSync('dist/cjs/THIRD-PARTY-LICENSES.txt', 'utf8').split(/^## /m).slice(1);
  expect(licences.map((text) => text.split(' ')[0])).toEqual(
    expect.arrayContaining(['@middy/core', '@middy/util', '@remix-run/headers', 'cookie', 'jose']),
  );
  for (const text of licences) expect(text).toMatch(/Copyright (?![^\n]*lambda-gate).*Permission is hereby granted/s);
});
