// One small endpoint, for the tests of the settings that shape an answer.
import middy from '@middy/core';
import { createApi } from 'lambda-gate';
import { gate } from 'lambda-gate/middy';
import { invoke } from 'lambda-gate/testing';
import * as v from 'valibot';
import { beforeEach, expect, vi } from 'vitest';
import { fakeLogger } from './ways.ts';

export const User = v.object({ name: v.pipe(v.string(), v.minLength(2)) });
export const GOOD = { name: 'abc' };
export const NAME_REQUIRED = { in: 'body', field: 'name', pointer: '#/name', rule: 'required', message: 'is required' };
export const context = { awsRequestId: 'request-1' };

export const fail = (error) => () => {
  throw error;
};
export const BROKEN_HOOKS = [
  ['throws', fail(new Error('hook broke'))],
  ['rejects', () => Promise.reject(new Error('hook broke'))],
];

export const USER_ENDPOINTS = [
  ['api', (settings, work) => createApi(settings)({ body: User }, ({ body }) => work(body))],
  ['api.wrap', (settings, work) => createApi(settings).wrap({ body: User }, async ({ valid }) => work(valid.body))],
  ['gate', (settings, work) => middy(async ({ body }) => work(body)).use(gate({ ...settings, body: User }))],
];

export const wire = ({ status, headers, body }) => [status, headers['content-type'], body];

/** Ways to call one of `USER_ENDPOINTS`, and the logger that hears of those calls. */
export function callsTo(define) {
  const logger = fakeLogger();
  beforeEach(() => {
    vi.clearAllMocks();
  });

  const call = (settings, work, body = GOOD, headers = {}) =>
    invoke(define({ logger, ...settings }, work), { url: '/users', body, headers }, context);
  const succeeding = (settings) => call(settings, (user) => user);
  const invalid = (settings, headers) => call(settings, expect.unreachable, {}, headers);
  const throwing = (settings, error) => call(settings, fail(error));
  return { logger, call, succeeding, invalid, throwing };
}
