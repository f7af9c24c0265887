import { invoke } from 'lambda-gate/testing';
import * as v from 'valibot';
import { describe, expect, test } from 'vitest';
import { api, fakeLogger } from '../../support/ways.ts';

describe('the log of a 500', () => {
  test("names a result's broken fields, not their values", async () => {
    const logger = fakeLogger();
    await invoke(
      api({ logger, response: v.object({ id: v.number((issue) => `got ${issue.input}`) }) }, () => ({ id: 'secret' })),
    );
    expect(logger.error.mock.calls[0][0].err.cause.message).toBe('The result breaks its schema: id (type)');
  });
});
