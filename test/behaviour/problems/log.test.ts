import { invoke } from 'lambda-gate/testing';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { ways } from '../../support/ways.ts';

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
