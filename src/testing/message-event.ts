// The records and events in which each trigger sends a message.
import { toJson } from '../basics/json-writer.ts';
import { isRecord, membersOf } from '../basics/values.ts';

export interface TestMessage {
  index: number;
  /** Its message id, or its sequence number. */
  id: string;
  body: unknown;
  from: 'sns' | 'eventBridge' | 's3' | undefined;
  attributes: Record<string, string | number | Uint8Array>;
  /** Only in a FIFO queue. */
  messageGroup: string | undefined;
  attempt: number;
  old: object | undefined;
  keys: readonly string[] | undefined;
}

const REGION = 'us-east-1';
const ACCOUNT = '123456789012';

const arnOf = (service: string, name: string): string => `arn:aws:${service}:${REGION}:${ACCOUNT}:${name}`;
const textOf = (body: unknown): string => (typeof body === 'string' ? body : (toJson(body) ?? ''));
const base64Of = (content: string | Uint8Array): string => Buffer.from(content).toString('base64');

function mapValues<TFrom, TTo>(values: Record<string, TFrom>, map: (value: TFrom) => TTo): Record<string, TTo> {
  return Object.fromEntries(Object.entries(values).map(([name, value]) => [name, map(value)]));
}

function typed(value: string | number | Uint8Array): { Type: string; Value: string } {
  if (value instanceof Uint8Array) return { Type: 'Binary', Value: base64Of(value) };
  return { Type: typeof value === 'number' ? 'Number' : 'String', Value: String(value) };
}

function notification({ id, body, attributes }: TestMessage): object {
  return {
    Type: 'Notification',
    MessageId: id,
    TopicArn: arnOf('sns', 'test'),
    Message: textOf(body),
    Timestamp: new Date().toISOString(),
    MessageAttributes: mapValues(attributes, typed),
  };
}

/** As Lambda has parsed it, so a date is text. */
function parsed(body: unknown): unknown {
  return JSON.parse(toJson(body) ?? 'null');
}

function busEvent({ id, body }: TestMessage): object {
  const origin = { source: 'test', account: ACCOUNT, region: REGION, resources: [] };
  return { version: '0', id, 'detail-type': 'Test', ...origin, time: new Date().toISOString(), detail: parsed(body) };
}

function s3Event({ id, body }: TestMessage): object {
  const { bucket = 'test', key, size, eventName = 'ObjectCreated:Put' } = isRecord(body) ? body : { key: body };
  const encodedKey = encodeURIComponent(String(key)).replaceAll('%20', '+').replaceAll('%2F', '/');
  const isDeletion = /Delete/.test(String(eventName));
  const record = {
    eventVersion: '2.1',
    eventSource: 'aws:s3',
    awsRegion: REGION,
    eventTime: new Date().toISOString(),
    eventName,
    responseElements: { 'x-amz-request-id': id },
    s3: {
      bucket: { name: bucket, arn: `arn:aws:s3:::${bucket}` },
      object: { key: encodedKey, ...(!isDeletion && { size: size ?? 0 }), sequencer: id },
    },
  };
  return { Records: [record] };
}

const WRAPPERS = { sns: notification, eventBridge: busEvent, s3: s3Event };

function queueRecord(message: TestMessage): object {
  const { id, body, from, attributes, messageGroup, attempt } = message;
  const isFifo = messageGroup !== undefined;
  return {
    messageId: id,
    receiptHandle: `handle-${id}`,
    body: textOf(from ? WRAPPERS[from](message) : body),
    attributes: {
      ApproximateReceiveCount: String(attempt),
      SentTimestamp: String(Date.now()),
      ...(isFifo && { MessageGroupId: messageGroup, SequenceNumber: id }),
    },
    messageAttributes: mapValues(from === 'sns' ? {} : attributes, (value) => {
      const { Type, Value } = typed(value);
      return { dataType: Type, [Type === 'Binary' ? 'binaryValue' : 'stringValue']: Value };
    }),
    eventSource: 'aws:sqs',
    eventSourceARN: arnOf('sqs', isFifo ? 'test.fifo' : 'test'),
    awsRegion: REGION,
  };
}

function kinesisRecord({ id, body }: TestMessage): object {
  return {
    eventID: `shardId-000000000000:${id}`,
    eventName: 'aws:kinesis:record',
    eventSource: 'aws:kinesis',
    eventSourceARN: arnOf('kinesis', 'stream/test'),
    awsRegion: REGION,
    kinesis: {
      kinesisSchemaVersion: '1.0',
      partitionKey: 'test',
      sequenceNumber: id,
      data: base64Of(body instanceof Uint8Array ? body : textOf(body)),
      approximateArrivalTimestamp: Date.now() / 1000,
    },
  };
}

function changeRecord({ id, body, old, keys }: TestMessage): object {
  const entries = Object.entries(membersOf(body ?? old));
  const key = keys ? entries.filter(([name]) => keys.includes(name)) : entries.slice(0, 1);
  return {
    eventID: id,
    eventName: body === undefined ? 'REMOVE' : old ? 'MODIFY' : 'INSERT',
    eventSource: 'aws:dynamodb',
    eventSourceARN: arnOf('dynamodb', 'table/test/stream/2026-01-01T00:00:00.000'),
    awsRegion: REGION,
    dynamodb: {
      Keys: imageOf(Object.fromEntries(key)),
      ...(body !== undefined && { NewImage: imageOf(membersOf(body)) }),
      ...(old && { OldImage: imageOf(old) }),
      SequenceNumber: id,
      StreamViewType: 'NEW_AND_OLD_IMAGES',
    },
  };
}

function imageOf(item: object): object {
  const defined = Object.entries(item).filter(([, value]) => value !== undefined);
  return mapValues(Object.fromEntries(defined), attributeOf);
}

function attributeOf(value: unknown): object {
  if (typeof value === 'string') return { S: value };
  if (typeof value === 'number' || typeof value === 'bigint') return { N: String(value) };
  if (typeof value === 'boolean') return { BOOL: value };
  if (value instanceof Uint8Array) return { B: base64Of(value) };
  if (value instanceof Date) return { S: value.toISOString() };
  if (Array.isArray(value)) return { L: value.map(attributeOf) };
  if (!(value instanceof Set)) return isRecord(value) ? { M: imageOf(value) } : { NULL: true };
  // A set's type is that of its members, with an S after it.
  const members = [...value].flatMap((member) => Object.entries(attributeOf(member)));
  return { [`${members[0]?.[0] ?? 'S'}S`]: members.map(([, text]) => text) };
}

/** For each trigger that sends batches: one record. */
export const BATCHES = { sqs: queueRecord, dynamoStream: changeRecord, kinesis: kinesisRecord };

/** For each trigger that invokes the function once for each message: that event. */
export const LONE_EVENTS = {
  sns: (message: TestMessage): unknown => ({ Records: [{ EventSource: 'aws:sns', Sns: notification(message) }] }),
  eventBridge: busEvent,
  direct: ({ body }: TestMessage): unknown => parsed(body),
  s3: s3Event,
};
