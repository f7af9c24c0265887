import middy from '@middy/core';
import { de, en } from 'lambda-gate/locales';
import { gate } from 'lambda-gate/middy';
import { currentRequest, trackRequest } from 'lambda-gate/request';
import { httpEvent, invoke } from 'lambda-gate/testing';
import * as v from 'valibot';
import { describe, expect, test } from 'vitest';
import { api, sleep, ways } from '../../support/ways.ts';

describe('currentRequest', () => {
  const glimpse = () => {
    const { event, requestId, locale, user } = currentRequest();
    return [event.path, requestId, locale, user];
  };

  test.each(['api', 'api.wrap with a callback', 'gate'])(
    'gives each of 100 overlapping invocations its own, through %s',
    async (way) => {
      const later = () => sleep(Math.floor(performance.now() * 1000) % 7).then(glimpse);
      const contract = {
        use: [trackRequest()],
        locales: [en, de],
        auth: async ({ headers }) => headers.user,
        query: v.pipeAsync(v.any(), v.transformAsync(later)),
      };
      const handler = ways[way](contract, async ({ query }) => [query, await later()]);
      const own = (n) => [`/${n}`, `r${n}`, n % 2 ? 'de' : 'en', `u${n}`];
      const send = (n) =>
        invoke(
          handler,
          { url: `/${n}`, headers: { user: `u${n}`, 'Accept-Language': own(n)[2] } },
          { awsRequestId: `r${n}` },
        );

      const answers = await Promise.all(Array.from({ length: 100 }, (_, n) => send(n)));
      expect(answers.map(({ body }) => body.data)).toEqual(answers.map((_, n) => [own(n), own(n)]));
    },
  );

  test('works in a chain of its own, and is English with no locales', async () => {
    const handler = middy(glimpse).use([trackRequest(), gate({})]);
    expect((await invoke(handler, {}, { awsRequestId: 'r1' })).body.data).toEqual(['/', 'r1', 'en', null]);
    for (const chain of [handler, middy(glimpse).use(gate({ use: [trackRequest()] }))]) {
      await chain(httpEvent(), {});
      expect(currentRequest).toThrow(/outside/);
    }
  });

  test('throws outside an invocation, also right after one', async () => {
    await api({ use: [trackRequest()] }, glimpse)(httpEvent());
    expect(currentRequest).toThrow(/trackRequest/);
  });
});
