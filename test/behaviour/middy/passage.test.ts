import middy from '@middy/core';
import httpCors from '@middy/http-cors';
import { Problem } from 'lambda-gate';
import { gate } from 'lambda-gate/middy';
import { httpEvent, invoke } from 'lambda-gate/testing';
import { describe, expect, test } from 'vitest';
import { SOURCES, waysAround } from '../../support/ways.ts';

const failing = {
  before() {
    throw new Problem(429);
  },
};

describe.each(['api.wrap', 'gate'])('through %s, under enforce: false', (way) => {
  const watching = (use, existing) => waysAround[way]({ enforce: false, use }, existing);

  test.each(SOURCES)("CORS marks the handler's answer to %s, and does not write into it", async (source) => {
    const result = Object.freeze({ statusCode: 201, headers: Object.freeze({ a: 'b' }), body: 'text' });
    const answer = await invoke(
      watching([httpCors({ origin: '*' })], async () => result),
      { source },
    );
    expect(answer).toEqual({ status: 201, headers: { a: 'b', 'access-control-allow-origin': '*' }, body: 'text' });
  });

  test("a body that a middleware has changed is sent in its source's shape", async () => {
    const after = ({ response }) => void Object.assign(response, { body: new Uint8Array([255]) });
    const answer = await watching([{ after }], async () => ({ statusCode: 200, body: 'a' }))(httpEvent({}), {});
    expect(answer).toEqual({ statusCode: 200, body: '/w==', isBase64Encoded: true });
  });

  test.each(SOURCES)(
    'the handler gets the event of %s as it came, with what a middleware has added',
    async (source) => {
      const event = httpEvent({ source, headers: { a: 'b' } });
      const before = (request) => void Object.assign(request.event, { tenant: 't1' });
      expect({ ...(await watching([{ before }], async (seen) => seen)({ ...event }, {})) }).toStrictEqual({
        ...event,
        tenant: 't1',
      });
    },
  );

  test('a middleware in `use` may still refuse a request', async () => {
    expect((await invoke(watching([failing], async () => 1))).status).toBe(429);
  });

  test('an answer of more than 6 MB is left to Lambda', async () => {
    const result = { statusCode: 200, body: 'a'.repeat(7e6) };
    expect((await watching([{ after() {} }], async () => result)(httpEvent({}), {})) === result).toBe(true);
  });
});

test("an earlier middleware's error still reaches the chain's own error handler", async () => {
  const own = {
    onError: (request) => void Object.assign(request, { response: request.response ?? 'handled as ever' }),
  };
  const handler = middy(async () => 1).use([own, failing, gate({ enforce: false })]);
  expect(await handler(httpEvent({}), {})).toBe('handled as ever');
  expect(await handler({ Records: [] }, {})).toBe('handled as ever');
});
