import { ValidationError } from 'lambda-gate';
import { describe, expect, test, vi } from 'vitest';
import { BROKEN_HOOKS, callsTo, GOOD, NAME_REQUIRED, USER_ENDPOINTS } from '../../support/users.ts';
import { circular } from '../../support/ways.ts';

describe.each(USER_ENDPOINTS)('under %s', (_, define) => {
  const { logger, succeeding, invalid, throwing } = callsTo(define);

  describe('envelope', () => {
    test.each([...BROKEN_HOOKS, ['is not JSON', circular]])('goes without an `extra` that %s', async (_, extra) => {
      const settings = { envelope: { extra }, errorFormat: 'envelope' };
      expect((await succeeding(settings)).body).toEqual({ code: 0, message: 'OK', data: GOOD });
      expect((await invalid(settings)).body).toEqual({
        code: 40001,
        message: 'Validation Error',
        data: [NAME_REQUIRED],
      });
      expect(logger.warn).toHaveBeenCalledTimes(2);
    });
  });

  describe('mapError', () => {
    test.each([...BROKEN_HOOKS, ['returns the error itself', (error) => error]])(
      'that %s leaves a bare 500, with the first error in the log',
      async (_, broken) => {
        const { status, body } = await throwing({ mapError: broken }, new Error('first'));
        expect([status, body.detail]).toEqual([500, undefined]);
        expect(logger.error.mock.calls).toMatchObject([[{ err: { message: 'first' } }]]);
      },
    );
  });

  describe('onProblem', () => {
    test('sees each problem once, with what was thrown, and no success', async () => {
      const onProblem = vi.fn();
      const error = new Error('x');
      await succeeding({ onProblem });
      const answers = [await invalid({ onProblem }), await throwing({ onProblem }, error)];
      expect(onProblem.mock.calls).toEqual([
        [answers[0].body, expect.any(ValidationError)],
        [answers[1].body, error],
      ]);
    });

    test.each([
      ...BROKEN_HOOKS,
      ['never settles', () => new Promise(() => {})],
      ['changes the problem', (problem) => Object.assign(problem, { status: 200, errors: [] })],
    ])('that %s costs nothing of the answer', async (_, onProblem) => {
      expect(await invalid({ onProblem })).toEqual(await invalid({}));
    });
  });
});
