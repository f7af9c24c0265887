import type { Context } from 'aws-lambda';
import type { GroupName, MaybeGroups, SingleGroupName } from '../contract/types.ts';
import type { WholeSchema } from '../schema/standard.ts';
import { type MessageContract, type MessageInput, planMessages } from './contract.ts';
import { handleMessage } from './message.ts';

/** Handles a direct call, or a Step Functions task, whose whole event is the body. The result is returned as it is. */
export function direct<
  TBody extends WholeSchema,
  TResult,
  TGroups extends MaybeGroups = undefined,
  const TGroup extends GroupName<TGroups> = never,
  const TPicked extends SingleGroupName<TGroups> = never,
>(
  contract: MessageContract<TBody, TGroups, TGroup, TPicked, { event: unknown; context: Context }>,
  handler: (
    input: NoInfer<MessageInput<TBody, TGroups, TGroup, TPicked, { event: unknown; context: Context }>>,
  ) => TResult,
): (event: unknown, context?: Partial<Context>) => Promise<Awaited<TResult>> {
  const plan = planMessages('direct', contract);
  return (event, context) => handleMessage(plan, { content: { value: event }, delivery: { event, context } }, handler);
}
