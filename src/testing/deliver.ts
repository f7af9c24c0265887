// Sends messages to a consumer as Lambda would, and tells which of them Lambda would send again.

import type { Context } from 'aws-lambda';
import { mistake } from '../basics/mistake.ts';
import { aBoolean, aCount, anObject, checkOptions, type OptionCheck } from '../basics/options.ts';
import { membersOf } from '../basics/values.ts';
import { declarationOf, type MessageDeclaration } from '../contract/declaration.ts';
import type { Trigger } from '../contract/settings.ts';
import { contextFor } from './invoke.ts';
import { BATCHES, LONE_EVENTS, type TestMessage } from './message-event.ts';
import { withStandIns } from './stand-ins.ts';

/** One value for all messages, or a list with one for each. */
type Each<T> = T | readonly (T | undefined)[];

export interface DeliverOptions {
  /** For a handler that does not say its trigger, such as one inside a Middy chain. */
  trigger?: Trigger;
  /** In place of what the contract's `deps` would give. */
  deps?: unknown;
  /** Members of Lambda's context, such as `getRemainingTimeInMillis`. */
  context?: Partial<Context>;
  /** For `sqs` and `sns`: the message's attributes, as text, numbers or bytes. */
  attributes?: Each<Record<string, string | number | Uint8Array>>;
  /** For `sqs`: the queue is a FIFO queue. `messageGroup` says so too. */
  fifo?: boolean;
  /** For `sqs`: the message group, in a FIFO queue. */
  messageGroup?: Each<string>;
  /**
   * For `sqs`: how often the messages have been delivered.
   * @default 1
   */
  attempt?: number;
  /** For `dynamoStream`: the old item. With a body the change is a `MODIFY`, and with `undefined` a `REMOVE`. */
  old?: Each<object>;
  /** For `dynamoStream`: the names of the key's attributes. Default: the item's first. */
  keys?: readonly string[];
}

const anything: OptionCheck = { accepts: () => true, wanted: 'anything' };

const aTrigger: OptionCheck = {
  accepts: (name) => Object.hasOwn({ ...BATCHES, ...LONE_EVENTS }, String(name)),
  wanted: "a trigger's name, such as 'sqs'",
};

const OPTIONS: Record<keyof DeliverOptions, OptionCheck> = {
  trigger: aTrigger,
  deps: anything,
  context: anObject,
  attributes: anything,
  fifo: aBoolean,
  messageGroup: anything,
  attempt: aCount,
  old: anything,
  keys: anything,
};

/**
 * Delivers these bodies in the event of the handler's trigger, and gives the indexes of those that would come again.
 * Text is sent as it is, and any other body as JSON. For S3, a body is a key, or `{ bucket, key, size, eventName }`.
 *
 * @example
 * const { failed } = await deliver(importUsers, [{ name: 'Ann' }, { name: 7 }]); // [1]
 */
export async function deliver(
  handler: (event: never, context: Context) => unknown,
  bodies: readonly unknown[],
  options: DeliverOptions = {},
): Promise<{ failed: number[] }> {
  checkOptions('deliver', options, OPTIONS);
  if (!Array.isArray(bodies)) throw mistake('deliver takes a list of bodies. For one message, write [body].');
  const declaration = declarationOf(handler);
  const declared = declaration?.kind === 'message' ? declaration : undefined;
  const trigger = options.trigger ?? declared?.trigger;
  if (!trigger) throw mistake("this handler does not say its trigger. Give deliver one, such as { trigger: 'sqs' }.");

  const messages = bodies.map((body, index) => messageOf(body, index, options, declared));
  const indexes = [...messages.keys()];

  /** `undefined` if the invocation has failed. */
  async function invoke(event: unknown): Promise<{ answer: unknown } | undefined> {
    const context = { ...contextFor(Date.now() + 30_000), ...options.context };
    const standIns = 'deps' in options ? { deps: options.deps } : {};
    try {
      return { answer: await Reflect.apply(handler, undefined, [event, withStandIns(context, standIns)]) };
    } catch {
      return undefined;
    }
  }

  if (trigger !== 'sqs' && trigger !== 'dynamoStream' && trigger !== 'kinesis') {
    const failed: number[] = [];
    for (const message of messages) if (!(await invoke(LONE_EVENTS[trigger](message)))) failed.push(message.index);
    return { failed };
  }

  const ended = await invoke({ Records: messages.map(BATCHES[trigger]) });
  if (!ended) return { failed: indexes };
  const reported = (membersOf(ended.answer).batchItemFailures ?? []) as { itemIdentifier?: unknown }[];
  const ids = new Set(reported.map(({ itemIdentifier }) => itemIdentifier));
  const failed = messages.filter(({ id }) => ids.has(id)).map(({ index }) => index);
  // Lambda fails the whole batch for an identifier that it does not know.
  if (failed.length < ids.size) return { failed: indexes };
  return { failed: trigger === 'sqs' || failed.length === 0 ? failed : indexes.slice(failed[0]) };
}

/** As long as a stream's sequence numbers, which outgrow a double. */
const FIRST_ID = 10n ** 24n;

function messageOf(
  body: unknown,
  index: number,
  { attributes, fifo, messageGroup, attempt = 1, old, keys }: DeliverOptions,
  declared: MessageDeclaration | undefined,
): TestMessage {
  const own = <T>(each: Each<T> | undefined): T | undefined => (isList(each) ? each[index] : each);
  return {
    index,
    id: String(FIRST_ID + BigInt(index)),
    body,
    from: declared?.options.from,
    attributes: own(attributes) ?? {},
    messageGroup: fifo || messageGroup !== undefined ? (own(messageGroup) ?? 'test') : undefined,
    attempt,
    old: own(old),
    keys,
  };
}

function isList<T>(each: Each<T> | undefined): each is readonly (T | undefined)[] {
  return Array.isArray(each);
}
