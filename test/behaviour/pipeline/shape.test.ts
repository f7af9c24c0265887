import { invoke } from 'lambda-gate/testing';
import * as v from 'valibot';
import { describe, expect, test } from 'vitest';
import { ways } from '../../support/ways.ts';

describe.each(Object.entries(ways))('through %s', (_name, define) => {
  test.each([
    [0],
    [false],
    [''],
    ['text'],
    [[1]],
    [null],
    [{ code: 1, message: 'x', data: 2 }],
    [{ statusCode: 302, user: 'x' }],
  ])('the result %j is wrapped as it is', async (data) => {
    expect((await invoke(define({}, () => data))).body).toEqual({ code: 0, message: 'OK', data });
  });

  test.each([
    ['undefined is null', {}, undefined, { status: 200, body: { code: 0, message: 'OK', data: null } }],
    ['a 204 has no body', { status: 204 }, { a: 1 }, { status: 204, body: undefined }],
    ['envelope: false sends plain JSON', { envelope: false }, [1], { body: [1] }],
    [
      'response strips and fills',
      { response: v.object({ tags: v.nullish(v.array(v.string()), []) }) },
      { tags: null, hash: 'secret' },
      { body: { code: 0, message: 'OK', data: { tags: [] } } },
    ],
    [
      'response may be async',
      {
        response: v.pipeAsync(
          v.number(),
          v.transformAsync(async (n) => n + 1),
        ),
      },
      1,
      { body: { code: 0, message: 'OK', data: 2 } },
    ],
  ])('%s', async (_, contract, result, expected) => {
    const answer = await invoke(define(contract, () => result));
    for (const [key, value] of Object.entries(expected)) expect(answer[key]).toEqual(value);
  });
});
