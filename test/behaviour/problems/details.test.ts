import { assertValid, defineProblems, Problem, ValidationError } from 'lambda-gate';
import { httpEvent, invoke } from 'lambda-gate/testing';
import { describe, expect, test } from 'vitest';
import { callsTo, fail, GOOD, USER_ENDPOINTS, User } from '../../support/users.ts';
import { api, circular, fakeLogger } from '../../support/ways.ts';

const problems = defineProblems({
  userNotFound: { status: 404, code: 2001, title: 'User Not Found', detail: 'There is no user {id}.' },
});

describe.each(USER_ENDPOINTS)('under %s', (_, define) => {
  const { call } = callsTo(define);

  describe('codes, validationStatus and typeBase', () => {
    const settings = {
      codes: { 'validation-error': 1, 'malformed-body': 0, 'invalid-response': 3, 404: 4, 500: 5 },
      validationStatus: 422,
      typeBase: 'urn:problem:',
    };
    const VALIDATION = [422, 1, 'urn:problem:validation-error'];

    test.each([
      ['invalid input', expect.unreachable, {}, VALIDATION],
      ['a thrown ValidationError', fail(new ValidationError([{ field: 'a', message: 'b' }])), GOOD, VALIDATION],
      ['assertValid', () => assertValid(User, {}), GOOD, VALIDATION],
      ['a malformed body', expect.unreachable, '{', [400, 0, 'urn:problem:malformed-body']],
      ['a result that cannot be sent', circular, GOOD, [500, 3, 'urn:problem:invalid-response']],
      ['a crash', fail(new Error('x')), GOOD, [500, 5, 'about:blank']],
      ['a plain status', fail(new Problem(404)), GOOD, [404, 4, 'about:blank']],
      ['a status that they do not name', fail(new Problem(400)), GOOD, [400, 40000, 'about:blank']],
      [
        'a problem with its own code',
        fail(problems.userNotFound({ id: 1 })),
        GOOD,
        [404, 2001, 'urn:problem:user-not-found'],
      ],
    ])('are right for %s', async (_, work, sent, expected) => {
      const { status, body } = await call(settings, work, sent);
      expect([status, body.code, body.type]).toEqual(expected);
      expect(body.status).toBe(status);
    });
  });
});

describe('a problem', () => {
  const answer = (error) => invoke(api({ logger: fakeLogger() }, () => Promise.reject(error)));

  test('with an unknown status has the title of its class', async () => {
    expect((await answer(new Problem(499))).body).toMatchObject({ title: 'Bad Request', code: 49900 });
  });

  test('stays under 64 KB whatever it was given', async () => {
    const { body } = await answer(new Problem(400, '語'.repeat(1e5), { extensions: { dump: 'x'.repeat(1e5) } }));
    expect(Buffer.byteLength(JSON.stringify(body))).toBeLessThan(64_000);
    expect(body).toMatchObject({ status: 400, truncated: true });
  });
});

test.each([
  ['a', 1],
  ['語', 3],
])('a problem is cut just above 60,000 bytes, for the character %s', async (character, bytes) => {
  const bodyWith = async (dump) => {
    const handler = api({}, () => Promise.reject(new Problem(400, undefined, { extensions: { dump } })));
    return (await handler(httpEvent(), {})).body;
  };
  const bytesLeft = 60_000 - (await bodyWith('')).length;
  const fitting = character.repeat(Math.floor(bytesLeft / bytes)) + 'a'.repeat(bytesLeft % bytes);
  expect(Buffer.byteLength(await bodyWith(fitting))).toBe(60_000);
  expect(JSON.parse(await bodyWith(`${fitting}a`))).toEqual({
    type: 'about:blank',
    title: 'Bad Request',
    status: 400,
    instance: '/',
    code: 40000,
    truncated: true,
  });
});
