// What other services put around a message on its way to a queue.
import { isRecord, membersOf } from '../basics/values.ts';
import { Problem } from '../problems/problem.ts';
import type { MessagePlan } from './plan.ts';

type Fields = Record<string, unknown>;

interface Wrapper {
  /** The value of `from` that opens it. */
  from?: 'sns' | 'eventBridge' | 's3';
  /** Ends the sentence "The message is …". */
  is: string;
  /** A schema that names one of these describes the wrapper on purpose. */
  keys: readonly string[];
  matches(value: Fields): boolean;
}

export function isSnsNotification(value: Fields): boolean {
  return value.Type === 'Notification' && 'TopicArn' in value && 'Message' in value;
}

export function isBusEvent(value: Fields): boolean {
  return typeof value['detail-type'] === 'string';
}

/** S3 sends this once, when a bucket's notifications are set up. */
export function isS3TestEvent(value: unknown): boolean {
  return isRecord(value) && value.Event === 's3:TestEvent';
}

function sourceOfRecords({ Records: records }: Fields): string {
  const first = Array.isArray(records) ? membersOf(records[0]) : {};
  return String(first.eventSource ?? first.EventSource);
}

const WRAPPERS: readonly Wrapper[] = [
  {
    from: 'sns',
    is: 'a notification from SNS',
    keys: ['Message', 'MessageAttributes', 'MessageId', 'Subject', 'TopicArn'],
    matches: isSnsNotification,
  },
  {
    from: 'eventBridge',
    is: 'an event from EventBridge',
    keys: ['detail', 'detail-type', 'resources'],
    // A schedule's event holds no message that could be lost.
    matches: (value) => isBusEvent(value) && Object.keys(membersOf(value.detail)).length > 0 && value.detail !== '{}',
  },
  {
    from: 's3',
    is: 'a notification from S3',
    keys: ['Records', 'Event'],
    matches: (value) => sourceOfRecords(value) === 'aws:s3' || isS3TestEvent(value),
  },
  { is: 'a batch of Records', keys: ['Records'], matches: (value) => sourceOfRecords(value).startsWith('aws:') },
];

/** A schema whose keys are all optional would take a wrapper for an empty message, and the real one would be lost. */
export function refuseWrapper(value: unknown, schemaKeys: readonly string[], plan: MessagePlan): void {
  if (schemaKeys.length === 0 || !isRecord(value)) return;
  const wrapper = WRAPPERS.find(({ matches }) => matches(value));
  if (!wrapper || wrapper.keys.some((key) => schemaKeys.includes(key))) return;
  const advice =
    wrapper.from && plan.trigger.name === 'sqs' && !plan.from
      ? `Add from: '${wrapper.from}' to the contract.`
      : "Describe it there, or check the function's trigger.";
  throw new Problem(400, `The message is ${wrapper.is}, a wrapper that \`body\` does not describe. ${advice}`);
}
