import { createApi } from 'lambda-gate';
import { invoke } from 'lambda-gate/testing';
import * as v from 'valibot';
import { describe, expect, test, vi } from 'vitest';
import { api, endingIn, fakeLogger, sleep, ways } from '../../support/ways.ts';

const never = () => new Promise(() => {});

describe.each(Object.entries(ways))('through %s', (_name, define) => {
  test.each([
    ['a handler', {}, never],
    ['an async rule', { query: v.pipeAsync(v.object({}), v.checkAsync(never)) }, () => 1],
    ['a check', { check: never }, () => 1],
    ['an async response schema', { response: v.pipeAsync(v.any(), v.checkAsync(never)) }, () => 1],
  ])('%s that outlasts the function gets a 504', async (_, contract, run) => {
    const { body } = await invoke(define({ ...contract, logger: fakeLogger() }, run), {}, endingIn(60));
    expect(body).toMatchObject({ status: 504, title: 'Gateway Timeout', code: 50400 });
  });
});

describe('the handler of api', () => {
  test('has its signal aborted with the 504', async () => {
    const seen = [];
    const handler = createApi({ logger: fakeLogger() })({}, (input) =>
      sleep(40).then(() => seen.push(input.signal.aborted)),
    );
    const early = createApi({ logger: fakeLogger() })(
      {},
      ({ signal }) => new Promise(() => signal.addEventListener('abort', () => seen.push('event'))),
    );
    for (const each of [early, handler])
      expect((await invoke(each, {}, { getRemainingTimeInMillis: () => 1 })).status).toBe(504);
    await vi.waitFor(() => expect(seen).toEqual(['event', true]));
  });

  test('does not run after its rules have timed out', async () => {
    const [run, second] = [vi.fn(), vi.fn(async () => true)];
    const query = v.pipeAsync(
      v.object({}),
      v.checkAsync(() => sleep(30).then(() => true)),
      v.checkAsync(second),
    );
    expect(
      (await invoke(api({ query, logger: fakeLogger() }, run), {}, { getRemainingTimeInMillis: () => 1 })).status,
    ).toBe(504);
    await sleep(60);
    expect([run.mock.calls, second.mock.calls]).toEqual([[], []]);
  });
});
