import { invoke } from 'lambda-gate/testing';
import * as v from 'valibot';
import { describe, expect, test } from 'vitest';
import { ways } from '../../support/ways.ts';

describe.each(['api', 'api.wrap', 'gate'])('through %s', (way) => {
  const handler = ways[way](
    { consumes: ['form'], query: v.any(), body: v.optional(v.any()) },
    ({ query, body }) => body ?? query,
  );
  const form = (key) => invoke(handler, { body: new URLSearchParams([[key, '1']]) });

  test.each([
    ['constructor[prototype][x]', 'constructor.prototype'],
    ['a.constructor.prototype', 'constructor.prototype'],
    ['a[constructor].prototype', 'constructor.prototype'],
    ['__proto__', '__proto__'],
    ['a[__proto__][x]', '__proto__'],
  ])('the key %s is refused in a form, and dropped from a query', async (key, named) => {
    expect((await form(key)).body).toMatchObject({
      type: '/problems/malformed-body',
      detail: expect.stringContaining(named),
    });
    expect((await invoke(handler, { url: `/?${key}=1` })).body.data).toEqual({});
  });

  test.each(['constructor', 'prototype', 'myconstructor.prototype', 'constructor.prototypes', 'a__proto__'])(
    'the key %s is taken',
    async (key) => {
      expect((await form(key)).status).toBe(200);
    },
  );
});
