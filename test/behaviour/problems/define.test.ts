import { defineProblems } from 'lambda-gate';
import { invoke } from 'lambda-gate/testing';
import { describe, expect, test } from 'vitest';
import { api, fakeLogger } from '../../support/ways.ts';

describe('a problem', () => {
  const answer = (error) => invoke(api({ logger: fakeLogger() }, () => Promise.reject(error)));

  test.each([
    ['HTTPTimeout', 'http-timeout'],
    ['user_not_found', 'user-not-found'],
    ['oauth2Failed', 'oauth2-failed'],
  ])('named %s has the type %s', async (name, slug) => {
    expect((await answer(defineProblems({ [name]: { status: 409 } })[name]())).body).toMatchObject({
      type: `/problems/${slug}`,
      title: 'Conflict',
      code: 40900,
    });
  });
});

test.each([
  [
    'a code used twice',
    () => defineProblems({ a: { status: 400, code: 1 }, b: { status: 404, code: '1' } }),
    /"a" and "b" both have the code 1/,
  ],
  ['a named problem with no status', () => defineProblems({ a: {} }), /has no status/],
])('%s throws at once, naming the fix', (_, define, message) => {
  expect(define).toThrow(message);
});
