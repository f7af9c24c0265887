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

test.each([
  ['a status of success', { a: { status: 399 } }, /"status" in the problem "a" must be .*400 to 599/],
  ['a title that is no text', { a: { status: 400, title: 1 } }, /"title" in the problem "a"/],
  ['a misspelt member', { a: { status: 400, details: 'a' } }, /"details" in the problem "a"/],
])('a problem with %s is a mistake', (_, definitions, message) => {
  expect(() => defineProblems(definitions)).toThrow(message);
});

test('several problems may go without a code', () => {
  expect(Object.keys(defineProblems({ a: { status: 404 }, b: { status: 404 } }))).toEqual(['a', 'b']);
});

test('a named problem fills its words, and takes options but no other code', async () => {
  const definition = { status: 429, code: 7, title: 'Slow Down, {name}', detail: 'Wait {seconds} s.' };
  const problems = defineProblems({ 'too  _fast': definition });
  const make = problems['too  _fast'];
  const problem = make({ name: 'member1', seconds: 5 }, { headers: { 'Retry-After': '5' }, code: 8 });
  expect(await invoke(api({}, () => Promise.reject(problem)))).toMatchObject({
    status: 429,
    headers: { 'retry-after': '5' },
    body: { type: '/problems/too-fast', code: 7, title: 'Slow Down, member1', detail: 'Wait 5 s.' },
  });
  expect(make.definition).toEqual({ ...definition, slug: 'too-fast' });
});
