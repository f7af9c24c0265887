import * as v from 'valibot';
import { expect, test } from 'vitest';
import { inJson, query, read } from '../../support/schemas.ts';

const one = async (schema, text) => {
  const found = await query(v.object({ a: schema }), new URLSearchParams({ a: text }).toString());
  return Array.isArray(found) ? found : found.a;
};

test.each([
  ['4e-7', 4e-7],
  ['-1.5e-10', -1.5e-10],
  ['1e+21', 1e21],
  ['1e-07', 1e-7],
  ['1.0E10', 1e10],
  ['.5', 0.5],
  ['+5', 5],
  ['-9007199254740991', -9007199254740991],
])('the text %s is a number', async (text, number) => {
  expect(await one(v.number(), text)).toBe(number);
});

test.each(['1e3', '12e-3', '0e-1', '1e-999', '1e+999', '1e-', 'e-7', '4e-7x', 'x4e-7', '1.', '9007199254740992'])(
  'the text %s is no number',
  async (text) => {
    expect(await one(v.number(), text)).toEqual(['a type']);
  },
);

test.each([
  ['2031-02-03 04:05:06+02:00', '2031-02-03T02:05:06.000Z'],
  ['2031-02-03 04:05:06.123456-00:30', '2031-02-03T04:35:06.123Z'],
  ['2031-02-03 04:05:06+02', '2031-02-03T02:05:06.000Z'],
  ['2031-02-03t04:05+0230', '2031-02-03T01:35:00.000Z'],
  ['2031-02-03T04:05:06z', '2031-02-03T04:05:06.000Z'],
  ['0001-01-01', '0001-01-01T00:00:00.000Z'],
  ['Sun, 06 Nov 1994 08:49:37 GMT', '1994-11-06T08:49:37.000Z'],
])('the text %s is a date, in a query, a header and JSON', async (a, iso) => {
  const schema = v.object({ a: v.date() });
  const expected = { a: new Date(iso) };
  expect(await one(v.date(), a)).toEqual(expected.a);
  expect(await read('headers', schema, { headers: { a } })).toEqual(expected);
  expect(await inJson(schema, { a })).toEqual(expected);
});

test.each([
  '2031-02-03 04:05:06',
  '2031-02-30 04:05:06Z',
  '2031-02-03 04:05:06+25:00',
  '2031-02-03+02:00',
  'x2031-02-03',
  'Mon, 06 Nov 1994 08:49:37 GMT',
  'Thu, 31 Feb 1994 08:49:37 GMT',
  'Sun, 06 Nov 1994 08:49:37 CET',
])('the text %s is no date', async (text) => {
  expect(await one(v.date(), text)).toEqual(['a type']);
});

test.each([
  [
    ['a', 'b'],
    ['a', 'b'],
  ],
  ['a , b,,c', ['a', 'b', 'c']],
  [' a ', ['a']],
  [',', []],
  ['"a,b", W/"c"', ['"a,b"', 'W/"c"']],
  ['"a\\",b",c', ['"a\\",b"', 'c']],
  ['a\\,b', ['a\\', 'b']],
])('the header %j is the list %j', async (a, items) => {
  expect(await read('headers', v.object({ a: v.array(v.string()) }), { headers: { a } })).toEqual({ a: items });
});
