// Events that Lambda retries, or reports to the caller, as a whole: a failure is logged and thrown on.
import type { Context, EventBridgeEvent, SNSEvent, SNSEventRecord } from 'aws-lambda';
import type { GroupName, MaybeGroups } from '../contract/types.ts';
import type { AnySchema } from '../schema/types.ts';
import { type Message, type MessageContract, messageGate, wrongEvent } from './message.ts';

/** Handles a topic's notification, whose `Message` is the body. */
export function sns<
  TBody extends AnySchema,
  TGroups extends MaybeGroups = undefined,
  const TGroup extends GroupName<TGroups> = never,
>(
  contract: MessageContract<TBody, TGroups, TGroup>,
  handler: (input: { body: Message<TBody, TGroups, TGroup>; record: SNSEventRecord; context: Context }) => unknown,
): (event: SNSEvent, context?: Partial<Context>) => Promise<void> {
  const gate = messageGate('sns', contract);
  return async (event, context) => {
    const records = event?.Records;
    if (!Array.isArray(records) || !records.every((record) => typeof record?.Sns?.Message === 'string'))
      throw wrongEvent('sns');
    for (const record of records) {
      await gate.logged({ messageId: record.Sns.MessageId }, context, async () =>
        handler({ body: await gate.fromText(record.Sns.Message, context), record, context: context as Context }),
      );
    }
  };
}

type BusEvent = EventBridgeEvent<string, unknown>;

/** Handles an EventBridge event, whose `detail` is the body. */
export function eventBridge<
  TBody extends AnySchema,
  TResult,
  TGroups extends MaybeGroups = undefined,
  const TGroup extends GroupName<TGroups> = never,
>(
  contract: MessageContract<TBody, TGroups, TGroup>,
  handler: (input: { body: Message<TBody, TGroups, TGroup>; event: BusEvent; context: Context }) => TResult,
): (event: BusEvent, context?: Partial<Context>) => Promise<Awaited<TResult>> {
  const gate = messageGate('eventBridge', contract);
  return async (event, context): Promise<Awaited<TResult>> => {
    if (typeof event?.['detail-type'] !== 'string') throw wrongEvent('eventBridge');
    return await gate.logged({ messageId: event.id }, context, async () =>
      handler({ body: await gate.fromValue(event.detail), event, context: context as Context }),
    );
  };
}

/** Handles a direct call, or a Step Functions task, whose whole event is the body. The result is returned as it is. */
export function direct<
  TBody extends AnySchema,
  TResult,
  TGroups extends MaybeGroups = undefined,
  const TGroup extends GroupName<TGroups> = never,
>(
  contract: MessageContract<TBody, TGroups, TGroup>,
  handler: (input: { body: Message<TBody, TGroups, TGroup>; event: unknown; context: Context }) => TResult,
): (event: unknown, context?: Partial<Context>) => Promise<Awaited<TResult>> {
  const gate = messageGate('direct', contract);
  return async (event, context): Promise<Awaited<TResult>> =>
    await gate.logged({}, context, async () =>
      handler({ body: await gate.fromValue(event), event, context: context as Context }),
    );
}
