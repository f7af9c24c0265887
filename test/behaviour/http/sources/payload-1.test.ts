import { httpEvent } from 'lambda-gate/testing';
import { expect, test } from 'vitest';
import { api } from '../../../support/ways.ts';

test('a fixture whose single-value maps were edited by hand is read as edited', async () => {
  const event = httpEvent({ url: '/?a=old', headers: { B: 'old' } });
  Object.assign(event, { queryStringParameters: { a: 'new' }, headers: { B: 'new' } });
  expect(JSON.parse((await api({}, ({ query, headers }) => [query.a, headers.b])(event)).body).data).toEqual([
    'new',
    'new',
  ]);
});
