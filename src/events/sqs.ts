import type { SNSMessageAttributes, SQSRecord } from 'aws-lambda';
import { unknown } from 'valibot';
import { parseByTokens } from '../basics/json-parser.ts';
import { toJson } from '../basics/json-writer.ts';
import { aBoolean, aCount, aFunction, type OptionCheck } from '../basics/options.ts';
import { membersOf } from '../basics/values.ts';
import { Problem } from '../problems/problem.ts';
import { aWholeSchema } from '../schema/option.ts';
import { snsAttributes, sqsAttributes } from './attributes.ts';
import { definerOf } from './define.ts';
import { changeIn, s3RecordsIn } from './s3.ts';
import { type Content, contentOf, type Message, type RecordReader, recordsOfKind, type Trigger } from './trigger.ts';
import { isBusEvent, isS3TestEvent, isSnsNotification } from './wrappers.ts';

const aWrapper: OptionCheck = {
  accepts: (value) => value === 'sns' || value === 'eventBridge' || value === 's3',
  wanted: "'sns', 'eventBridge' or 's3'",
};

export const sqsTrigger: Trigger<SQSRecord> & { name: 'sqs' } = {
  name: 'sqs',
  options: {
    body: aWholeSchema,
    attributes: aWholeSchema,
    from: aWrapper,
    reportBatchItemFailures: aBoolean,
    concurrency: aCount,
    stopOn: aFunction,
  },
  // What S3 says of an object has a shape of its own, so it needs no schema.
  schemasIn: ({ from, body, attributes }) => ({ body: body ?? (from === 's3' ? unknown() : undefined), attributes }),
  recordsIn: (event) =>
    recordsOfKind<SQSRecord>(event, ({ messageId, body }) => Boolean(messageId) && body !== undefined),
  idOf: ({ messageId }) => messageId,
  attemptOf: ({ attributes }) => Number(attributes?.ApproximateReceiveCount) || undefined,
  read: (record, reader) => partsIn(record, reader).map((parts) => ({ parts, delivery: { record } })),
  batch: {
    // A standard queue's records may have a group id too, but never a sequence number.
    orderOf: ({ eventSourceARN, attributes }) =>
      eventSourceARN?.endsWith('.fifo') || attributes?.SequenceNumber !== undefined
        ? (attributes?.MessageGroupId ?? '')
        : undefined,
    report: (unfinished) => unfinished.map(({ messageId }) => messageId),
  },
};

function partsIn(record: SQSRecord, reader: RecordReader): Message['parts'][] {
  const { from } = reader.options;
  const content = contentOf(record.body);
  const attributes = sqsAttributes(record.messageAttributes, reader);
  if (!from) return [{ body: content, attributes }];

  const wrapper = membersOf(reader.parseWrapper(content));
  if (isS3TestEvent(wrapper)) return [];
  if (from === 'sns' && isSnsNotification(wrapper)) {
    const body = contentOf(wrapper.Message);
    // A bucket may publish to the topic. Any other message need not be JSON.
    const mayBeTest = 'value' in body || /^\{.*"s3:TestEvent"/s.test(body.text);
    if (mayBeTest && isS3TestEvent(reader.parseWrapper(body))) return [];
    return [{ body, attributes: snsAttributes(wrapper.MessageAttributes as SNSMessageAttributes, reader) }];
  }
  if (from === 'eventBridge' && isBusEvent(wrapper)) return [{ body: detailIn(wrapper, content), attributes }];
  const changes = (from === 's3' && !Array.isArray(wrapper) && s3RecordsIn(wrapper)) || [];
  if (changes.length === 0) {
    const advice = 'For raw messages, leave `from` out.';
    throw new Problem(400, `The message is not in the wrapper that from: '${from}' names. ${advice}`);
  }
  // The middleware that parses a body also decodes the keys in it.
  return changes.map((each) => ({ body: { value: changeIn(each, 'value' in content) }, attributes }));
}

function detailIn({ detail }: { detail?: unknown }, wrapper: Content): Content {
  if (typeof detail === 'string' || !('text' in wrapper)) return contentOf(detail);
  const exactNumber = (digits: string): unknown => (/^-?\d+$/.test(digits) ? BigInt(digits) : Number(digits));
  return { value: detail, jsonText: () => toJson(membersOf(parseByTokens(wrapper.text, exactNumber)).detail, true) };
}

/**
 * Handles a queue's records. One that is invalid, or whose handler fails, is never acknowledged.
 *
 * @example
 * sqs({ groups: g, group: 'create', body: User, reportBatchItemFailures: true }, ({ body }) => users.add(body))
 */
export const sqs = /* @__PURE__ */ definerOf(sqsTrigger);
