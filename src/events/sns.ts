import type { Context, SNSEvent, SNSEventRecord } from 'aws-lambda';
import type { GroupName, MaybeGroups, SingleGroupName } from '../contract/types.ts';
import type { WholeSchema } from '../schema/standard.ts';
import { type MessageContract, type MessageInput, planMessages, wrongEvent } from './contract.ts';
import { handleMessage } from './message.ts';

/** Handles a topic's notification, whose `Message` is the body. A failure is logged and thrown on. */
export function sns<
  TBody extends WholeSchema,
  TGroups extends MaybeGroups = undefined,
  const TGroup extends GroupName<TGroups> = never,
  const TPicked extends SingleGroupName<TGroups> = never,
>(
  contract: MessageContract<TBody, TGroups, TGroup, TPicked, { record: SNSEventRecord; context: Context }>,
  handler: (
    input: NoInfer<MessageInput<TBody, TGroups, TGroup, TPicked, { record: SNSEventRecord; context: Context }>>,
  ) => unknown,
): (event: SNSEvent, context?: Partial<Context>) => Promise<void> {
  const plan = planMessages('sns', contract);
  return async (event, context) => {
    const records = event?.Records;
    if (!Array.isArray(records) || !records.every(isNotification)) throw wrongEvent(plan);
    for (const record of records) {
      const { MessageId: id, Message: text } = record.Sns;
      await handleMessage(plan, { id, content: { text }, delivery: { record, context } }, handler);
    }
  };
}

function isNotification(record: SNSEventRecord): boolean {
  return typeof record?.Sns?.Message === 'string';
}
