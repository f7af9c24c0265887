import { respond } from 'lambda-gate';
import { invoke } from 'lambda-gate/testing';
import { describe, expect, test } from 'vitest';
import { SOURCES, ways } from '../../support/ways.ts';

describe.each(SOURCES)('from %s', (source) => {
  describe.each(['api', 'api.wrap', 'gate'])('through %s', (way) => {
    const define = ways[way];

    test('a line break never reaches a header', async () => {
      const text = 'a\r\nSet-Cookie: b\u2028';
      const { headers, cookies } = await invoke(
        define({}, () => respond(1, { headers: { 'X-A': text, [text]: '1' }, cookies: [text] })),
        { source },
      );
      expect([headers['x-a'], headers['a--set-cookie--b-'], cookies]).toEqual([
        'a  Set-Cookie: b ',
        '1',
        ['a  Set-Cookie: b '],
      ]);
    });
  });
});
