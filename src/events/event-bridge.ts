import type { Context, EventBridgeEvent } from 'aws-lambda';
import type { GroupName, MaybeGroups, SingleGroupName } from '../contract/types.ts';
import type { WholeSchema } from '../schema/standard.ts';
import { type MessageContract, type MessageInput, planMessages, wrongEvent } from './contract.ts';
import { handleMessage } from './message.ts';

type BusEvent = EventBridgeEvent<string, unknown>;

/** Handles an EventBridge event, whose `detail` is the body. A failure is logged and thrown on. */
export function eventBridge<
  TBody extends WholeSchema,
  TResult,
  TGroups extends MaybeGroups = undefined,
  const TGroup extends GroupName<TGroups> = never,
  const TPicked extends SingleGroupName<TGroups> = never,
>(
  contract: MessageContract<TBody, TGroups, TGroup, TPicked, { event: BusEvent; context: Context }>,
  handler: (
    input: NoInfer<MessageInput<TBody, TGroups, TGroup, TPicked, { event: BusEvent; context: Context }>>,
  ) => TResult,
): (event: BusEvent, context?: Partial<Context>) => Promise<Awaited<TResult>> {
  const plan = planMessages('eventBridge', contract);
  return async (event, context): Promise<Awaited<TResult>> => {
    if (typeof event?.['detail-type'] !== 'string') throw wrongEvent(plan);
    return await handleMessage(
      plan,
      { id: event.id, content: { value: event.detail }, delivery: { event, context } },
      handler,
    );
  };
}
