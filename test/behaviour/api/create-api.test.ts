import { createApi, Problem } from 'lambda-gate';
import { httpEvent, invoke } from 'lambda-gate/testing';
import * as v from 'valibot';
import { describe, expect, test, vi } from 'vitest';
import { api } from '../../support/ways.ts';

test('settings merge by key, and leave the api that they extend as it was', async () => {
  const base = createApi({
    failFast: true,
    limits: { errors: 2, depth: 2 },
    codes: { 404: 1 },
    envelope: { code: 1, keys: { data: 'result' } },
  });
  const child = base.extend({
    failFast: false,
    limits: { depth: undefined },
    codes: { 409: 2 },
    envelope: { keys: { message: 'msg' } },
  });
  const list = { body: v.array(v.number()) };

  expect((await invoke(child({}, () => 5))).body).toEqual({ code: 1, msg: 'OK', result: 5 });
  expect((await invoke(child(list, vi.fn()), { body: ['a', 'b', 'c'] })).body.errors).toHaveLength(2);
  expect((await invoke(child(list, vi.fn()), { body: [[[]]] })).body.code).toBe(40002);
  expect((await invoke(child({}, () => Promise.reject(new Problem(404))))).body.code).toBe(1);
  expect((await invoke(base(list, vi.fn()), { body: ['a', 'b'] })).body.errors).toHaveLength(1);
  expect((await invoke(base({ failFast: false }, () => 5))).body).toEqual({ code: 1, message: 'OK', result: 5 });
});

describe('the handler of api', () => {
  test('can be called with no context', async () => {
    expect((await api({}, async () => 1)(httpEvent())).statusCode).toBe(200);
  });
});

test.each([['a missing handler', () => api({}), /api\(contract, handler\)/]])(
  '%s throws at once, naming the fix',
  (_, define, message) => {
    expect(define).toThrow(message);
  },
);
