import { defineGroups } from 'lambda-gate';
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

const g = defineGroups({ create: {}, update: {} });
const User = v.object({
  id: g.field({ update: v.string() }),
  name: v.pipe(v.string(), v.minLength(3), v.startsWith('m')),
  age: v.optional(v.pipe(v.number(), v.minValue(18))),
});
const create = { groups: g, group: 'create', body: User };

describe.each(Object.entries(ways))('through %s', (_name, define) => {
  test.each([[''], [{}], [null], [{ headers: null, body: null }]])(
    'the fixture %j is an HTTP request',
    async (event) => {
      expect(await define({}, () => 1)(event, {})).toMatchObject({ statusCode: 200 });
    },
  );

  test.each([['{"name":"member1"}'], [{ name: 'member1' }]])(
    'a fixture typed by hand may have the body %j',
    async (body) => {
      const handler = define({ ...create, path: v.object({ id: v.number() }) }, ({ body, path }) => [body, path]);
      const response = await handler({ body, pathParameters: { id: 7 } }, {});
      expect(JSON.parse(response.body).data).toEqual([{ name: 'member1' }, { id: 7 }]);
    },
  );
});
