import { Problem, respond } from 'lambda-gate';
import { sse, streaming } from 'lambda-gate/stream';
import { invoke } from 'lambda-gate/testing';
import * as v from 'valibot';
import { expect, test, vi } from 'vitest';
import { callStreaming, endless, never, produce } from '../../support/streams.ts';
import { api, endingIn, fakeLogger, ways } from '../../support/ways.ts';

const response = v.object({ word: v.string() });
const HELLO = 'data: {"word":"hello"}\n\n';

test.each(Object.entries(ways))('through %s, each event is checked and stripped, streamed or not', async (_, way) => {
  const handler = way({ response }, () => sse(produce({ word: 'hello', secret: 1 }, { word: 'a\n\ndata: b' })));
  const text = `${HELLO}data: {"word":"a\\n\\ndata: b"}\n\n`;
  const headers = { 'Content-Type': 'text/event-stream', 'Cache-Control': 'no-cache' };
  expect(await callStreaming(streaming(handler)).done).toMatchObject({ statusCode: 200, headers, text });
  expect((await invoke(handler)).body).toBe(text);
});

test.each(Object.entries(ways))(
  "through %s, events go through their status's schema in `responses`",
  async (_, way) => {
    const rows = [{ word: 'hello', secret: 1 }];
    const other = v.object({ secret: v.number() });
    for (const handler of [
      way({ responses: { 200: response } }, () => sse(rows)),
      way({ status: 201, response: other, responses: { 201: response } }, () => sse(rows)),
      way({ response: other, responses: { 202: response } }, () => sse(rows, { status: 202 })),
      way({ response, responses: { 202: other } }, () => sse(rows)),
    ]) {
      expect((await callStreaming(streaming(handler)).done).text).toBe(HELLO);
      expect((await invoke(handler)).body).toBe(HELLO);
    }
  },
);

test.each([
  ['an array', [1, 'a', null, 2n], 'data: 1\n\ndata: "a"\n\ndata: null\n\ndata: "2"\n\n'],
  ['promises', [Promise.resolve(1)], 'data: 1\n\n'],
  ['a web stream', ReadableStream.from([1]), 'data: 1\n\n'],
  ['nothing', [], ''],
])('with no schema, %s is sent as JSON', async (_, items, text) => {
  expect((await callStreaming(streaming(api({}, () => sse(items)))).done).text).toBe(text);
});

test.each([
  ['a problem', new Problem(429), 42900],
  ['an error', new Error('secret'), 50000],
  ['an event that breaks the schema', { word: ['secret'] }, 50001],
  ['the deadline', never, 50400],
])('%s is a last event after the first, and an ordinary problem before it', async (_, item, code) => {
  const logger = fakeLogger();
  const handlerOf = (...items) => api({ response, logger }, () => sse(produce(...items, { word: 'late' })));

  const late = await callStreaming(streaming(handlerOf({ word: 'hello' }, item)), {}, endingIn(150)).done;
  const [, problem] = /^data: {"word":"hello"}\n\nevent: problem\ndata: (.*)\n\n$/.exec(late.text);
  expect([late.finished, JSON.parse(problem).code]).toEqual([true, code]);
  expect(late.text).not.toContain('secret');
  expect(logger.warn.mock.calls.length + logger.error.mock.calls.length).toBe(1);

  const status = Math.floor(code / 100);
  expect((await callStreaming(streaming(handlerOf(item)), {}, endingIn(100)).done).statusCode).toBe(status);
  // A collected answer has sent nothing yet.
  expect((await invoke(handlerOf({ word: 'hello' }, item), {}, endingIn(100))).status).toBe(status);
});

test.each([
  ['envelope', 'data: {"code":42900,"message":"Too Many Requests","data":null}'],
  [() => respond.raw('a\n\nb'), 'data: a\ndata: \ndata: b'],
  [() => respond.raw(Buffer.from('a')), 'data: a'],
])("the problem event is in the team's format %#", async (errorFormat, data) => {
  const handler = api({ errorFormat, logger: fakeLogger() }, () => sse(produce({ word: 'hello' }, new Problem(429))));
  expect((await callStreaming(streaming(handler)).done).text).toBe(`${HELLO}event: problem\n${data}\n\n`);
});

test('an event that breaks the schema stops the producer', async () => {
  const producer = endless({});
  const handler = api({ response, logger: fakeLogger() }, () => sse(producer.items));
  await callStreaming(streaming(handler)).done;
  await vi.waitFor(() => expect(producer).toMatchObject({ made: 1, stopped: true }));
});

test('its headers can be replaced, in any case, and respond adds to them', async () => {
  const handler = api({}, () => respond(sse([1], { headers: { 'cache-control': 'no-store' } }), { cookies: ['a=1'] }));
  expect(await invoke(handler)).toMatchObject({
    headers: { 'cache-control': 'no-store' },
    cookies: ['a=1'],
    body: 'data: 1\n\n',
  });
});

test.each([[produce], ['text'], [null], [{}]])('what is not a list of events is a mistake %#', (items) => {
  expect(() => sse(items)).toThrow('sse takes an iterable');
});
