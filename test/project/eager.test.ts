import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { parenthesise } from '../../scripts/eager/parenthesise.mjs';
import { bundle, MINIMAL } from './bundle.ts';

/** How many of a bundle's functions V8 parses a second time, from its load to its first answer. */
async function parsedLate(settings) {
  const folder = mkdtempSync(join(tmpdir(), 'lambda-gate-eager-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const { code } = await bundle(
    `${MINIMAL} console.log((await handler({ body: '{"name":"a"}' })).statusCode);`,
    settings,
  );
  writeFileSync(join(folder, 'function.mjs'), code);
  const flags = ['--log-function-events', '--no-logfile-per-isolate', '--logfile=v8.log'];
  expect(execFileSync(process.execPath, [...flags, 'function.mjs'], { cwd: folder, encoding: 'utf8' })).toMatch('200');

  const log = readFileSync(join(folder, 'v8.log'), 'utf8');
  const [, script] = /^script-details,(\d+),.*function\.mjs/m.exec(log);
  return log.split(`\nfunction,parse-function,${script},`).length - 1;
}

test.each([
  ['minified', {}],
  ['minified with its names kept', { keepNames: true }],
  ['not minified', { minify: false }],
])('in a bundle that is %s, the build spares most of a first request its second parse', async (_, settings) => {
  const fromSource = await parsedLate({ ...settings, tsconfigRaw: undefined, tsconfig: 'tsconfig.json' });
  expect(await parsedLate(settings)).toBeLessThan(fromSource / 4);
});

test.each([
  ['a function that is called from above', 'export default twice(2); function twice(n) { return n * 2; }', 4, 1],
  [
    'one below a return',
    'function outer() { return inner(); function inner() { return 1; } } export default outer();',
    1,
    2,
  ],
  [
    'an export after an import',
    "import os from 'node:os'; export default f(); export function f() { return typeof os; }",
    'object',
    1,
  ],
  ['one that calls itself', 'export default sum(3); function sum(n) { return n && n + sum(n - 1); }', 6, 1],
  ['a name', 'export default named.name; function named() {}', 'named', 1],
  ['an async function', 'export default await later(); async function later() { return 1; }', 1, 1],
  ['a generator', 'export default [...items()]; function* items() { yield 1; }', [1], 1],
  ['arrows that end together', 'export default (a => b => a + b)(1)(2);', 3, 2],
  ['a comment before a function', 'export default f(); // Why.\nfunction f() { return 1; }', 1, 1],
  ['methods', 'class A { get a() { return 1; } } export default { b() { return new A().a; } }.b();', 1, 0],
  [
    'a declaration in a case',
    'let a; switch (0) { case 0: a = f(); function f() { return 1; } } export default a;',
    1,
    0,
  ],
])('parentheses keep the meaning of %s', async (_, source, expected, marked) => {
  const code = parenthesise(source, () => true);
  const opened = (text) => text.split('(').length;
  expect(opened(code) - opened(source)).toBe(marked);
  expect((await import(`data:text/javascript,${encodeURIComponent(code)}`)).default).toEqual(expected);
});

test('a function that is not wanted stays as it is', () => {
  const source = 'export const a = () => f(); function f() {}';
  expect(parenthesise(source, () => false)).toBe(source);
});
