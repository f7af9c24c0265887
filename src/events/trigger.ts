// What a kind of event must say of itself: how its records are found and read, and how a batch is answered.

import type { OptionTable } from '../basics/options.ts';
import { membersOf } from '../basics/values.ts';
import type { Trigger as TriggerName } from '../contract/settings.ts';
import type { WholeSchema } from '../schema/standard.ts';

/** The parts of a message that may have a schema. */
export type MessagePart = 'body' | 'old' | 'attributes' | 'key';

/** Text, which is JSON unless its schema takes a string, or a parsed value. In `jsonText`, a long integer has all its digits. */
export type Content = { text: string } | { value: unknown; jsonText?: () => string };

export interface Message {
  /** A part that is missing here is not checked. */
  parts: { [K in MessagePart]?: Content | undefined };
  /** What the user's functions get beside those parts, such as `record`. */
  delivery: object;
  /** For each part that the source has left out: the mistake that reading it is. */
  unsent?: { [K in MessagePart]?: () => Error } | undefined;
}

/** The options that only some triggers take. */
export interface TriggerOptions {
  reportBatchItemFailures?: boolean;
  from?: 'sns' | 'eventBridge' | 's3';
  concurrency?: number;
  stopOn?: (error: unknown) => boolean;
  attributes?: WholeSchema;
  old?: WholeSchema;
  key?: WholeSchema;
}

export interface RecordReader {
  options: TriggerOptions;
  /** What stands around a message as a value, within the limits. */
  parseWrapper(content: Content): unknown;
}

export interface Trigger<TRecord = unknown> {
  name: TriggerName;
  /** Beyond the options that every trigger takes. */
  options: OptionTable;
  /** The schema of each part, where that is not simply the option of its name. */
  schemasIn?(options: TriggerOptions & { body?: WholeSchema }): { [K in MessagePart]?: WholeSchema | undefined };
  /** Its messages are stored records, so a group reads them as a view does, with their read-only fields. */
  isStored?: boolean;
  /** The handler's result goes back to Lambda. */
  returnsResult?: boolean;
  /** `undefined` for an event of another kind. */
  recordsIn(event: unknown): readonly TRecord[] | undefined;
  idOf(record: TRecord): string | undefined;
  attemptOf?(record: TRecord): number | undefined;
  /** The record's text that a middleware may decode, and that must not be decoded twice. */
  encodedIn?(record: TRecord): unknown;
  /** Nearly always one message. To throw is to fail the record. */
  read(record: TRecord, reader: RecordReader): Message[];
  /** Without this, the first failure is thrown. */
  batch?: Batching<TRecord>;
}

export interface Batching<TRecord> {
  /** Records with the same key run in order, and a failure holds back the later ones. `undefined` is no order. */
  orderOf(record: TRecord): string | undefined;
  /** The `itemIdentifier`s that make Lambda send the unfinished records again. */
  report(unfinished: readonly TRecord[], event: unknown): string[];
}

/** The records of a batch, if all are of one kind. EventBridge Pipes sends a bare list. */
export function recordsOfKind<TRecord>(event: unknown, isOfKind: (record: TRecord) => boolean): TRecord[] | undefined {
  const records: unknown = Array.isArray(event) ? event : membersOf(event).Records;
  return Array.isArray(records) && records.every((record) => isOfKind(record ?? {})) ? records : undefined;
}

/** A middleware such as Middy's event normalizer may have parsed the text already. */
export function contentOf(sent: unknown): Content {
  return typeof sent === 'string' ? { text: sent } : { value: sent };
}
