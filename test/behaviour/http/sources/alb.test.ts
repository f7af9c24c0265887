import middy from '@middy/core';
import httpCors from '@middy/http-cors';
import { respond } from 'lambda-gate';
import { gate } from 'lambda-gate/middy';
import { invoke } from 'lambda-gate/testing';
import { describe, expect, test } from 'vitest';

const origin = 'https://app.example.com';

describe("a user's middlewares", () => {
  test("before gate in a chain see and change ALB's multi-value headers", async () => {
    const replace = { after: ({ response }) => void Object.assign(response, { multiValueHeaders: { A: ['1'] } }) };
    const add = { after: ({ response }) => void Object.assign(response.multiValueHeaders, { B: ['2'] }) };
    const own = respond(1, { headers: { 'Access-Control-Allow-Origin': origin } });
    const handler = middy(() => own).use([httpCors({ origin: '*' }), add, replace, gate({})]);
    expect((await invoke(handler, { source: 'alb-multi' })).headers).toEqual({
      a: '1',
      b: '2',
      vary: 'Origin',
      'access-control-allow-origin': origin,
      'content-type': 'application/json',
    });
  });
});
