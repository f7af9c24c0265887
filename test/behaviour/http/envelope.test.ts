import { respond } from 'lambda-gate';
import { describe, expect, test } from 'vitest';
import { callsTo, GOOD, USER_ENDPOINTS, wire } from '../../support/users.ts';

describe.each(USER_ENDPOINTS)('under %s', (_, define) => {
  const { call, succeeding, invalid } = callsTo(define);

  describe('envelope', () => {
    test.each([
      ['has a default', undefined, { code: 0, message: 'OK', data: GOOD }],
      ['may be off', false, GOOD],
      [
        'may have a text code and an empty message',
        { code: 'OK', message: '' },
        { code: 'OK', message: '', data: GOOD },
      ],
      ['may rename each key', { keys: { code: 'c', message: 'm', data: '"d"' } }, { c: 0, m: 'OK', '"d"': GOOD }],
      [
        'may have more members',
        { extra: (request) => request },
        { code: 0, message: 'OK', data: GOOD, requestId: 'request-1', locale: 'en', status: 200 },
      ],
      ['keeps its own members from `extra`', { extra: () => ({ data: 1 }) }, { code: 0, message: 'OK', data: GOOD }],
    ])('%s', async (_, envelope, body) => {
      expect(wire(await succeeding({ envelope }))).toEqual([200, 'application/json', body]);
    });

    test('takes the code and the message of one answer from respond', async () => {
      const { body } = await call({ envelope: { keys: { message: 'msg' } } }, () =>
        respond(1, { code: 7, message: 'Hi' }),
      );
      expect(body).toEqual({ code: 7, msg: 'Hi', data: 1 });
    });

    test('has its further members in a failure too', async () => {
      const envelope = { extra: ({ status }) => ({ success: status < 400 }) };
      expect((await invalid({ envelope, errorFormat: 'envelope' })).body).toMatchObject({
        code: 40001,
        success: false,
      });
    });
  });
});
