import * as v from 'valibot';
import { describe, expect, test } from 'vitest';
import { ways } from '../../../support/ways.ts';

const body = '{"name":"member1"}';

describe.each(Object.entries(ways))('through %s', (_name, define) => {
  const handler = define({ body: v.object({ name: v.string() }) }, (input) => input.body.name);

  test.each([
    [{ path: '/users' }],
    [{ path: null, httpMethod: 'POST' }],
    [{ requestContext: { authorizer: { sub: 'a' } } }],
    [{ rawPath: '/users', rawQueryString: '', cookies: [], stageVariables: null, resource: '/users' }],
  ])('a fixture with a body and %j is a request', async (more) => {
    expect(JSON.parse((await handler({ body, ...more }, {})).body).data).toBe('member1');
  });

  test.each([
    ["a WebSocket's event", { requestContext: { connectionId: 'c1' } }],
    ['a direct call with a file path', { path: 'reports/a.csv' }],
    ['an event with a member of its own', { orderId: 1 }],
  ])('%s is none', async (_, more) => {
    await expect(handler({ body, ...more }, {})).rejects.toThrow(/not an HTTP request/);
  });
});
