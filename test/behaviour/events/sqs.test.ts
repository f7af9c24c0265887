import { defineGroups } from 'lambda-gate';
import { sqs } from 'lambda-gate/events';
import * as v from 'valibot';
import { describe, expect, test, vi } from 'vitest';
import { fakeLogger } from '../../support/ways.ts';

const g = defineGroups({ create: {}, admin: {} });
const User = v.object({
  name: v.string((issue) => `not ${issue.received}`),
  role: g.field({ admin: v.string() }),
  born: v.optional(v.date()),
});
const contractWith = (more) => ({ groups: g, group: 'create', body: User, logger: fakeLogger(), ...more });
const queue = (bodies, eventSourceARN = 'arn:aws:sqs:us-east-1:123456789012:users') => ({
  Records: bodies.map((body, index) => ({
    messageId: `m${index}`,
    eventSourceARN,
    body: typeof body === 'string' ? body : JSON.stringify(body),
  })),
});
const failedIn = ({ batchItemFailures }) => batchItemFailures.map(({ itemIdentifier }) => itemIdentifier);

describe('sqs', () => {
  const mixed = [
    { name: 'a' },
    { name: 4242 },
    '{"secret',
    { name: 'b', role: 'secret' },
    '{"__proto__":1}',
    { name: 'c' },
  ];

  test('reports the invalid records, handles the others, and logs no value', async () => {
    const [contract, run] = [contractWith({ reportBatchItemFailures: true }), vi.fn()];
    expect(failedIn(await sqs(contract, run)(queue(mixed), { awsRequestId: 'r1' }))).toEqual(['m1', 'm2', 'm3', 'm4']);
    expect(run.mock.calls.map(([{ body, record }]) => [body, record.messageId])).toEqual([
      [{ name: 'a' }, 'm0'],
      [{ name: 'c' }, 'm5'],
    ]);

    const entries = contract.logger.error.mock.calls.flat();
    expect(entries[0]).toMatchObject({ messageId: 'm1', requestId: 'r1', errors: [{ field: 'name', rule: 'type' }] });
    expect(entries[1].err.message).toBe('The body is not valid JSON. The first error is at line 1, column 9.');
    expect(JSON.stringify(entries)).not.toMatch(/4242|secret/);
  });

  test('in a FIFO queue, stops at the first failure', async () => {
    const run = vi.fn();
    const answer = await sqs(
      contractWith({ reportBatchItemFailures: true }),
      run,
    )(queue(mixed, 'arn:aws:sqs:us-east-1:123456789012:users.fifo'));
    expect([failedIn(answer), run.mock.calls.length]).toEqual([['m1', 'm2', 'm3', 'm4', 'm5'], 1]);
  });

  test('fails the whole batch unless it may report', async () => {
    const handler = sqs(contractWith(), vi.fn());
    await expect(handler(queue(mixed))).rejects.toThrow('4 of 6 records failed');
    expect(failedIn(await handler(queue([{ name: 'a' }])))).toEqual([]);
  });
});
