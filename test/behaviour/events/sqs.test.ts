import { sqs } from 'lambda-gate/events';
import * as v from 'valibot';
import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest';
import { contractWith, queue } from '../../support/events.ts';
import { endingIn, fakeLogger, sleep } from '../../support/ways.ts';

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

  test.each([
    ['a sequence number', { SequenceNumber: '1' }, 1],
    ['a group id alone', { MessageGroupId: 'tenant' }, 2],
  ])('where the queue is not named, and records have %s', async (_, attributes, handled) => {
    const run = vi.fn();
    const Records = queue(mixed).Records.map(({ messageId, body }) => ({ messageId, body, attributes }));
    await sqs(contractWith({ reportBatchItemFailures: true }), run)({ Records });
    expect(run).toHaveBeenCalledTimes(handled);
  });

  test('fails the whole batch unless it may report', async () => {
    const handler = sqs(contractWith(), vi.fn());
    await expect(handler(queue(mixed))).rejects.toThrow('4 of 6 records failed');
    expect(failedIn(await handler(queue([{ name: 'a' }])))).toEqual([]);
  });
});

describe('near the deadline', () => {
  beforeEach(() => vi.useFakeTimers());
  afterEach(() => vi.useRealTimers());

  /** Each record is the milliseconds that its handler takes. */
  async function batchOf(durations, remainingMs, more) {
    const contract = { body: v.number(), reportBatchItemFailures: true, logger: fakeLogger(), ...more };
    const run = vi.fn(({ body }) => sleep(body));
    const context = endingIn(remainingMs);
    const answering = sqs(contract, run)(queue(durations), context)
      .then(failedIn, ({ message }) => message)
      .then((failed) => ({ failed, inTime: context.getRemainingTimeInMillis() > 0 }));
    await vi.runAllTimersAsync();
    return { ...(await answering), started: run.mock.calls.length, inputs: run.mock.calls.flat(), ...contract };
  }

  test.each([
    ['no record starts that is sure to be cut off', [120, 120, 120, 120, 120], 300, 2, ['m2', 'm3', 'm4']],
    ['a record that hangs is given up', [10, 9000, 10], 300, 2, ['m1', 'm2']],
    ['one slow record says nothing of the next', [200, 10, 10], 300, 3, []],
    ['the quickest record counts', [10, 200, 20], 300, 3, []],
    ['only recent records count', [1, ...Array(11).fill(100)], 1100, 11, ['m11']],
    ['with no time at all, nothing starts', [1, 1], 20, 0, ['m0', 'm1']],
  ])('%s', async (_, durations, remainingMs, started, failed) => {
    expect(await batchOf(durations, remainingMs)).toMatchObject({ started, failed, inTime: true });
  });

  test('the log names what was cut off and what was left, and the signal is aborted', async () => {
    const { logger, inputs } = await batchOf([9000, 1, 1], 300);
    expect(logger.error.mock.calls).toMatchObject([[{ messageId: 'm0', err: { status: 504 } }]]);
    expect(logger.warn.mock.calls).toMatchObject([
      [{ message: expect.stringMatching(/time was up/), messageIds: ['m1', 'm2'] }],
    ]);
    expect(inputs[0].signal.aborted).toBe(true);
  });

  test('no handler starts after a rule that was too slow', async () => {
    const body = v.pipeAsync(
      v.number(),
      v.checkAsync(() => sleep(400).then(() => true)),
    );
    expect(await batchOf([1], 300, { body })).toMatchObject({ started: 0, failed: ['m0'], inTime: true });
  });

  test('without a report, each record gets its chance, and the batch fails in time', async () => {
    const more = { reportBatchItemFailures: false };
    expect(await batchOf([120, 120, 10], 300, more)).toMatchObject({ started: 3, failed: [] });
    expect(await batchOf([120, 120, 120], 300, more)).toMatchObject({
      failed: expect.stringMatching(/^1 of 3/),
      inTime: true,
    });
  });
});
