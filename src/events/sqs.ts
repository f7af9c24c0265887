import type { Context, SQSBatchResponse, SQSEvent, SQSRecord } from 'aws-lambda';
import { aBoolean } from '../basics/options.ts';
import type { GroupName, MaybeGroups } from '../contract/types.ts';
import type { AnySchema } from '../schema/types.ts';
import { type Message, type MessageContract, messageGate, wrongEvent } from './message.ts';

/**
 * Handles a queue's records one by one. One that is invalid, or whose handler throws, is never acknowledged.
 *
 * @example
 * sqs({ groups: g, group: 'create', body: User, reportBatchItemFailures: true }, ({ body }) => users.add(body))
 */
export function sqs<
  TBody extends AnySchema,
  TGroups extends MaybeGroups = undefined,
  const TGroup extends GroupName<TGroups> = never,
>(
  contract: MessageContract<TBody, TGroups, TGroup> & {
    /**
     * Says that the event source has `ReportBatchItemFailures`, so that only failed records come again. Without it,
     * one failure fails the batch. Never set it otherwise: SQS would delete the failed records.
     * @default false
     */
    reportBatchItemFailures?: boolean;
  },
  handler: (input: { body: Message<TBody, TGroups, TGroup>; record: SQSRecord; context: Context }) => unknown,
): (event: SQSEvent, context?: Partial<Context>) => Promise<SQSBatchResponse> {
  const gate = messageGate('sqs', contract, { reportBatchItemFailures: aBoolean });

  return async (event, context) => {
    const records = event?.Records;
    if (!Array.isArray(records) || !records.every((record) => typeof record?.body === 'string' && record.messageId))
      throw wrongEvent('sqs');
    const failed: string[] = [];
    for (const record of records) {
      const { messageId } = record;
      // In a FIFO queue, nothing may overtake a record that has failed.
      if (failed.length > 0 && isFifo(record)) failed.push(messageId);
      else {
        await gate
          .logged({ messageId }, context, async () =>
            handler({ body: await gate.fromText(record.body, context), record, context: context as Context }),
          )
          .catch(() => failed.push(messageId));
      }
    }
    if (failed.length > 0 && !contract.reportBatchItemFailures) {
      throw new Error(`${failed.length} of ${records.length} records failed, so the whole batch returns to the queue.`);
    }
    return { batchItemFailures: failed.map((itemIdentifier) => ({ itemIdentifier })) };
  };
}

/** A standard queue's records may have a group id too, but never a sequence number. */
function isFifo({ eventSourceARN, attributes }: SQSRecord): boolean {
  return eventSourceARN?.endsWith('.fifo') || attributes?.SequenceNumber !== undefined;
}
