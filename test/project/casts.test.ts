import { globSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';

/** Each line of code in the source that matches, with its file. */
const linesWith = (pattern) =>
  globSync('src/**/*.ts').flatMap((file) =>
    readFileSync(file, 'utf8')
      .split('\n')
      .filter((line) => !/^\s*(\/\/|\/?\*)/.test(line) && pattern.test(line))
      .map((line) => `${file}: ${line.trim()}`),
  );

test('the source has a dozen blind casts at most', () => {
  const casts = linesWith(/\bas (never|any|unknown|object as)\b/);
  expect(casts.length, casts.join('\n')).toBeLessThanOrEqual(12);
});

test('`Object(value)`, whose type is `any`, is read only through `membersOf`', () => {
  expect(linesWith(/(?<![\w.])Object\((?![^()]*\) [!=]==)/).sort()).toEqual([
    'src/basics/values.ts: return Object(value);',
    'src/client/fields.ts: return Object(value);',
  ]);
});
