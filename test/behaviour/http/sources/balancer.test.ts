import { respond } from 'lambda-gate';
import { invoke } from 'lambda-gate/testing';
import { describe, expect, test } from 'vitest';
import { api, fakeLogger, SOURCES } from '../../../support/ways.ts';

describe.each(SOURCES)('from %s', (source) => {
  test('every cookie is sent, or a warning says why not', async () => {
    const logger = fakeLogger();
    const reply = respond(1, {
      headers: { 'set-cookie': 'a=1' },
      cookies: [{ name: 'b', value: 'x; y', httpOnly: true }],
    });
    const { cookies } = await invoke(
      api({ logger }, () => reply),
      { source },
    );
    const onlyOne = source === 'alb' || source.startsWith('lattice');
    expect(cookies).toEqual(onlyOne ? ['a=1'] : ['a=1', 'b=x%3B%20y; HttpOnly']);
    expect(logger.warn).toHaveBeenCalledTimes(onlyOne ? 1 : 0);
  });
});
