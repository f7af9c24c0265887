// Reading a multipart body is linear: ten times the input takes at most about ten times the steps.
import fc from 'fast-check';
import { httpEvent } from 'lambda-gate/testing';
import { expect, test } from 'vitest';
import { stepCounter } from '../support/steps.ts';
import { runs } from './settings.ts';

const count = stepCounter(new URL('./multipart-subject.ts', import.meta.url));
/** Ten times this many of the longest unit still fit the 8 KB that a part's headers may have. */
const SIZE = 20;
const MAX_GROWTH = 12.5;

const head = (more) => `--b\r\nContent-Disposition: form-data; ${more}\r\n\r\n`;
const part = (more, content) => `${head(more)}${content}\r\n`;
const JSON_TYPE = '\r\nContent-Type: application/json';
const END = '\r\n--b--';

/** A unit of some pieces is repeated between a start and an end. In each repeat, `#` is its number. */
const bodies = (pieces, frames) =>
  fc.record({
    unit: fc.array(fc.constantFrom(...pieces), { minLength: 1, maxLength: 4 }).map((list) => list.join('')),
    frame: fc.constantFrom(...frames),
    asBytes: fc.boolean(),
  });

test.each([
  [
    'many parts',
    bodies(
      [
        part('name=a', '1'),
        part('name=k#', '1'),
        part('name="a[]"', '1'),
        part('name="k#[x]"', '1'),
        part('name=a; filename="d/#"', 'text'),
        part(`name=a${JSON_TYPE}`, '{"k":#}'),
        part(`name=k#; filename=blob${JSON_TYPE}`, '[{"k":[#]}]'),
        part('name=k#\r\nContent-Type: text/csv', 'a;#'),
        part('name=_charset_', 'utf-8'),
      ],
      [['', '--b--']],
    ),
  ],
  [
    'one long part',
    bodies(
      ['a', '\r\n', '\r\n--', '-', 'é', '=41', '=\r\n', '1,', '{},', '\0\0\0\x08moov', '\x86'],
      [
        [head('name=a'), END],
        [head('name=a'), ''],
        ['', `\r\n${head('name=a')}${END}`],
        [head('name=a; filename=f'), END],
        [`${head('name=a; filename=f')}\0\0\0\x0cftypisom`, END],
        [`${head(`name=a${JSON_TYPE}`)}[`, `1]${END}`],
        [head('name=a\r\nContent-Transfer-Encoding: quoted-printable'), END],
        [head('name=a\r\nContent-Transfer-Encoding: base64'), END],
      ],
    ),
  ],
  [
    'long headers',
    bodies(
      ['a', '\\', '\\"', '%22', '/', ';k#=1', '\r\nX:1', ' '],
      ['name="', 'name=a; filename="', "name=a; filename*=utf-8''", 'name=a;'].map((start) => [
        head(start).trimEnd(),
        `"\r\n\r\n1${END}`,
      ]),
    ),
  ],
])('reading %s takes linear steps', async (_, arbitrary) => {
  const statuses = new Set();
  const property = fc.asyncProperty(arbitrary, async ({ unit, frame: [start, end], asBytes }) => {
    const stepsFor = async (size) => {
      const text =
        start + Array.from({ length: size }, (_, at) => unit.replaceAll('#', String(1000 + at))).join('') + end;
      const headers = { 'Content-Type': 'multipart/form-data; boundary=b' };
      const { result, steps } = await count('send', httpEvent({ body: asBytes ? Buffer.from(text) : text, headers }));
      statuses.add(result);
      return steps;
    };
    // The first call also does what is done only once, which would hide growth.
    await stepsFor(SIZE);
    const small = await stepsFor(SIZE);
    expect(await stepsFor(10 * SIZE)).toBeLessThan(MAX_GROWTH * small);
  });
  await fc.assert(property, runs(25));
  expect(statuses).toContain(200);
  expect(Math.max(...statuses)).toBeLessThan(500);
});
