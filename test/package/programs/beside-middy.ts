// Runs in a project that has its own Middy, of any version.
import assert from 'node:assert/strict';
import middy from '@middy/core';
import httpCors from '@middy/http-cors';
import { createApi, Problem } from 'lambda-gate';
import { gate, problemDetails, validateRequest, wrapResponse } from 'lambda-gate/middy';
import { invoke } from 'lambda-gate/testing';
import * as v from 'valibot';

const body = v.object({ name: v.string() });
const cors = httpCors({ origin: 'https://app.example.com' });

function greet(name: string): string {
  if (name === 'nobody') throw new Problem(404);
  return `Hello, ${name}`;
}

export const handlers = {
  api: createApi({ use: [cors] })({ body }, (input) => greet(input.body.name)),
  'api.wrap': createApi()
    .wrap({ body }, async (event) => greet(event.valid.body.name))
    .use(cors),
  gate: middy()
    .use(cors)
    .use(gate({ body }))
    .handler(async (event) => {
      // @ts-expect-error That Middy gives the handler the gate's types.
      event.valid.body.age;
      return greet(event.valid.body.name);
    }),
  'gate with use': middy(async (event: { body: { name: string } }) => greet(event.body.name)).use(
    gate({ body, use: [cors] }),
  ),
  'the three middlewares': middy(async (event: { body: { name: string } }) => greet(event.body.name))
    .use(cors)
    .use(problemDetails())
    .use(wrapResponse())
    .use(validateRequest({ body })),
};

for (const [way, handler] of Object.entries(handlers)) {
  const answers = [];
  for (const name of ['you', 1, 'nobody']) {
    const { status, body, headers } = await invoke(handler, {
      body: { name },
      headers: { Origin: 'https://app.example.com' },
    });
    assert.equal(headers['access-control-allow-origin'], 'https://app.example.com', `${way}: CORS on the ${status}`);
    answers.push([status, body.data ?? body.errors?.[0].field]);
  }
  assert.deepEqual(
    { way, answers },
    {
      way,
      answers: [
        [200, 'Hello, you'],
        [400, 'name'],
        [404, undefined],
      ],
    },
  );
}

// A middleware in `use` that answers by itself ends the chain, and its answer still gets the source's shape.
const cached = { before: () => ({ statusCode: 203, body: '"stored"' }) };
const early = await invoke(middy(async () => 'fresh').use(gate({ use: [cached] })), { source: 'alb-multi' });
assert.deepEqual([early.status, early.body], [203, 'stored']);
