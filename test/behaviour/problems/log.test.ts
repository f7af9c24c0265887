import { Logger } from '@aws-lambda-powertools/logger';
import { Problem } from 'lambda-gate';
import { invoke } from 'lambda-gate/testing';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { BROKEN_HOOKS, callsTo, USER_ENDPOINTS } from '../../support/users.ts';
import { api, ways } from '../../support/ways.ts';

afterEach(() => vi.unstubAllEnvs());

describe.each(Object.keys(ways))('through %s', (way) => {
  async function printedIn(format) {
    vi.stubEnv('AWS_LAMBDA_LOG_FORMAT', format);
    const printed = vi.spyOn(console, 'error').mockImplementation(() => {});
    const error = Object.assign(new Error('one\u2028two', { cause: new Error('inner') }), { token: 'secret' });
    await invoke(ways[way]({}, () => Promise.reject(error)));
    return printed.mock.calls;
  }
  const entry = { level: 'error', status: 500, err: { message: 'one two', cause: { message: 'inner' } } };

  // Lambda's runtime keeps a lone object as fields, and makes text of anything else.
  test.each(['JSON', 'json'])("in Lambda's log format %s, the console gets one plain object", async (format) => {
    const calls = await printedIn(format);
    expect(calls).toMatchObject([[entry]]);
    expect(JSON.stringify(calls)).toContain('inner');
    expect(JSON.stringify(calls)).not.toContain('secret');
  });

  test.each(['Text', undefined])('in the log format %s, the console gets a line of JSON', async (format) => {
    expect(JSON.parse((await printedIn(format))[0][0])).toMatchObject(entry);
  });
});

describe.each(USER_ENDPOINTS)('under %s', (_, define) => {
  const { logger, succeeding, invalid, throwing } = callsTo(define);

  describe('logger', () => {
    test('gets one object for a crash, with the error and its cause', async () => {
      await throwing({}, new Error('outer', { cause: new Error('inner') }));
      const err = { message: 'outer', stack: expect.stringContaining('log.test.ts'), cause: { message: 'inner' } };
      expect(logger.error.mock.calls).toMatchObject([[{ message: expect.any(String), err, requestId: 'request-1' }]]);
    });

    test("hears nothing of a success or of a client's mistake", async () => {
      await succeeding({});
      await invalid({});
      await throwing({}, new Problem(404));
      expect([...logger.warn.mock.calls, ...logger.error.mock.calls]).toEqual([]);
    });

    test.each([['is not set', undefined], ...BROKEN_HOOKS.map(([name, hook]) => [name, { warn: hook, error: hook }])])(
      'that %s leaves one line of JSON on the console',
      async (_, broken) => {
        const printed = vi.spyOn(console, 'error').mockImplementation(() => {});
        expect((await throwing({ logger: broken }, new Error('one\ntwo'))).status).toBe(500);
        expect(printed).toHaveBeenCalledExactlyOnceWith(expect.not.stringContaining('\n'));
        expect(JSON.parse(printed.mock.calls[0][0]).err.message).toBe('one\ntwo');
      },
    );

    test("may be Powertools'", async () => {
      const written = vi.spyOn(process.stderr, 'write').mockImplementation(() => true);
      await throwing({ logger: new Logger({ logLevel: 'INFO' }) }, new Error('broke'));
      const lines = written.mock.calls.map(([line]) => JSON.parse(line));
      expect(lines).toMatchObject([{ level: 'ERROR', requestId: 'request-1', err: { message: 'broke' } }]);
    });
  });
});

describe('the log of a 500', () => {
  async function logged(error) {
    const lines = vi.spyOn(console, 'error').mockImplementation(() => {}).mock.calls;
    await invoke(
      api({ route: 'GET /users/{id}' }, () => Promise.reject(error)),
      { url: '/users/secret' },
    );
    expect(lines).toEqual([[expect.not.stringMatching(/[\r\n\u2028]|secret/)]]);
    return JSON.parse(lines[0][0]);
  }

  test('has the stack and the causes, on one line, and no received value', async () => {
    const root = Object.assign(new Error('a\r\nb\u2028'), { code: 'E1', request: { token: 'secret' } });
    expect(await logged(new Error('outer', { cause: root }))).toMatchObject({
      level: 'error',
      route: 'GET /users/{id}',
      err: {
        message: 'outer',
        stack: expect.stringContaining('log.test.ts'),
        cause: { code: 'E1', message: 'a\r\nb ' },
      },
    });
  });

  test('has the errors of an AggregateError, filtered too', async () => {
    const inner = Object.assign(new Error('down'), { config: { token: 'secret' } });
    expect((await logged(new AggregateError([inner]))).err.errors).toMatchObject([{ message: 'down' }]);
  });

  test('names the keys of a thrown object', async () => {
    expect((await logged({ error: 'secret' })).err.message).toBe('An object with the keys: error');
  });

  test('ends a circle of causes', async () => {
    const error = new Error('again');
    error.cause = error;
    expect((await logged(error)).err.cause.message).toBe('again');
  });

  test('is written even for an object that cannot be read', async () => {
    const trap = () => {
      throw new Error('trap');
    };
    expect((await logged(new Proxy({}, { get: trap, getPrototypeOf: trap, ownKeys: trap }))).err).toBe(
      'an object that cannot be read',
    );
  });
});
