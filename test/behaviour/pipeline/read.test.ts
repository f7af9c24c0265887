import { defineGroups } from 'lambda-gate';
import { invoke } from 'lambda-gate/testing';
import * as v from 'valibot';
import { describe, expect, test, vi } from 'vitest';
import { ways } from '../../support/ways.ts';

const g = defineGroups({ create: {}, update: {} });
const User = v.object({
  id: g.field({ update: v.string() }),
  name: v.pipe(v.string(), v.minLength(3), v.startsWith('m')),
  age: v.optional(v.pipe(v.number(), v.minValue(18))),
});
const create = { groups: g, group: 'create', body: User };

describe.each(Object.entries(ways))('through %s', (_name, define) => {
  const atRoot = (rule, message) => ({ code: 40001, errors: [{ in: 'body', field: '', pointer: '#', rule, message }] });
  test.each([
    ['a missing body', { method: 'POST' }, atRoot('required', 'is required')],
    ['an empty body', { body: '' }, atRoot('required', 'is required')],
    ['a blank body', { body: ' \r\n' }, atRoot('required', 'is required')],
    ['null', { body: 'null' }, atRoot('type', 'must be an object')],
    ['an array', { body: [] }, atRoot('type', 'must be an object')],
  ])('%s gets the problem that names it, and the handler does not run', async (_, request, expected) => {
    const run = vi.fn();
    expect((await invoke(define(create, run), request)).body).toMatchObject(expected);
    expect(run).not.toHaveBeenCalled();
  });

  test('with no body schema, the body is not judged', async () => {
    const request = { body: '{broken', headers: { 'Content-Type': 'image/png', 'Content-Encoding': 'gzip' } };
    expect(
      (
        await invoke(
          define({}, () => 1),
          request,
        )
      ).status,
    ).toBe(200);
  });
});
