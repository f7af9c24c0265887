import { defineGroups } from 'lambda-gate';
import { invoke } from 'lambda-gate/testing';
import * as v from 'valibot';
import { describe, expect, test, vi } from 'vitest';
import { bodySender } from '../../support/bodies.ts';
import { ways } from '../../support/ways.ts';

const g = defineGroups({ create: {}, update: {} });
const User = v.object({
  id: g.field({ update: v.string() }),
  name: v.pipe(v.string(), v.minLength(3), v.startsWith('m')),
  age: v.optional(v.pipe(v.number(), v.minValue(18))),
});
const create = { groups: g, group: 'create', body: User };

describe.each(Object.entries(ways))('through %s', (_name, define) => {
  const malformed = (detail) => ({ status: 400, type: '/problems/malformed-body', code: 40002, detail });
  test.each([
    [
      'broken JSON',
      { body: '{"name":' },
      malformed('The body is not valid JSON. The first error is at line 1, column 9.'),
    ],
    [
      'a __proto__ key',
      { body: '{"a":[{"__proto__":{}}]}' },
      malformed('The request has the forbidden key "__proto__".'),
    ],
    [
      'a __proto__ key in a large body',
      { body: `{"name":"member","a":[{"__proto__":{}}],"b":"${'x'.repeat(200_000)}"}` },
      malformed('The request has the forbidden key "__proto__".'),
    ],
    [
      'a constructor.prototype key in a large body',
      { body: `{"name":"member","constructor":{"prototype":{}},"b":"${'x'.repeat(200_000)}"}` },
      malformed('The request has the forbidden key "constructor.prototype".'),
    ],
    [
      'an escaped __proto__ key',
      { body: '{"name":"member1","\\u005f_proto__":1}' },
      malformed('The request has the forbidden key "__proto__".'),
    ],
    [
      'constructor.prototype',
      { body: '{"constructor":{"prototype":{}}}' },
      malformed('The request has the forbidden key "constructor.prototype".'),
    ],
    [
      'a number past the largest',
      { body: '{"name":"member1","age":1e999}' },
      malformed('The body holds a number that is too large.'),
    ],
    [
      '129 levels',
      { body: `${'['.repeat(129)}${']'.repeat(129)}` },
      malformed('The request nests deeper than 128 levels (limits.depth).'),
    ],
    [
      '50,000 levels',
      { body: `${'['.repeat(5e4)}${']'.repeat(5e4)}` },
      malformed('The request nests deeper than 128 levels (limits.depth).'),
    ],
  ])('%s gets the problem that names it, and the handler does not run', async (_, request, expected) => {
    const run = vi.fn();
    expect((await invoke(define(create, run), request)).body).toMatchObject(expected);
    expect(run).not.toHaveBeenCalled();
  });
});

describe.each(['api', 'gate'])('through %s', (way) => {
  const send = bodySender(way);

  test.each([
    ['[1,2,3,4]', 5],
    ['[[ ],{ },[[]]]', 5],
    ['{"a,":"[{,\\",","b\\\\":[1,{}]}', 5],
    ['[[[[0]]]]', 5],
  ])('limits.values counts exactly in %s', async (body, values) => {
    expect(await send({ limits: { values } }, body)).toEqual(JSON.parse(body));
    expect(await send({ limits: { values: values - 1 } }, body)).toBe(
      '413 The body has more than 4 JSON values (limits.values).',
    );
  });

  test('limits.depth allows its own number, and is found before parsing in a large body', async () => {
    expect(await send({ limits: { depth: 2 } }, '[{"a":1}]')).toEqual([{ a: 1 }]);
    expect(await send({ limits: { depth: 2 } }, '[{"a":[]}]')).toMatch(/^400 .*limits.depth/);
    expect(await send({ limits: { values: 500 } }, '['.repeat(2000))).toMatch(/^400 .*limits.depth/);
  });
});
