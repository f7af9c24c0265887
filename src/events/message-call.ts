// How a message is read for the shared steps.
import type { Context } from 'aws-lambda';
import { isContainer } from '../basics/values.ts';
import type { RequestInput } from '../contract/input.ts';
import type { Parts } from '../contract/parts.ts';
import type { Outcome } from '../contract/settings.ts';
import { Call, type Valid } from '../handler/call.ts';
import type { Deadline } from '../handler/deadline.ts';
import { asInput, lazyMember } from '../handler/input.ts';
import type { Body } from '../http/body.ts';
import { textOf } from '../http/bytes.ts';
import { guard, readJson } from '../http/json.ts';
import { valuesFor } from '../http/limits.ts';
import { refusal } from '../problems/builtin.ts';
import type { Subject } from '../validation/index.ts';
import type { MessagePlan, PartPlan } from './plan.ts';
import type { Content, Message, RecordReader } from './trigger.ts';
import { refuseWrapper } from './wrappers.ts';

/** What the records of one event share. */
export interface Invocation {
  plan: MessagePlan;
  context: Partial<Context>;
  /** Finding this reads the environment, which takes as long as parsing a record. */
  maxValues: number;
}

export function invocationOf(plan: MessagePlan, context: Partial<Context>): Invocation {
  return { plan, context, maxValues: valuesFor(plan.limits, context.memoryLimitInMB, plan.isForeign) };
}

const LAZY_SIGNAL = /* @__PURE__ */ lazyMember('signal');

/** Room for what AWS puts around a message, since the contract's limits are meant for the message itself. */
const WRAPPER = { values: 100, depth: 8 };

const NOT_YET_READ: Message = { parts: {}, delivery: {} };

/** One record. It has a deadline of its own, so that its `signal` says nothing of any other record. */
export class MessageCall extends Call<MessagePlan> implements RecordReader {
  /** The one of the record's messages that is on its way through the steps. */
  message = NOT_YET_READ;
  /** `undefined` where the invocation has failed as a whole. */
  readonly #record: unknown;
  readonly #maxValues: number;

  constructor({ plan, context, maxValues }: Invocation, record: unknown, deadline?: Deadline) {
    super(plan, context, deadline);
    this.#record = record;
    this.#maxValues = maxValues;
  }

  get options(): MessagePlan {
    return this.plan;
  }

  identity(): Pick<Outcome, 'trigger' | 'route' | 'messageId' | 'attempt'> {
    const { trigger } = this.plan;
    const record = this.#record;
    const named = { trigger: trigger.name, route: undefined };
    if (record === undefined) return named;
    return { ...named, messageId: trigger.idOf(record), attempt: trigger.attemptOf?.(record) };
  }

  readMessages(): Message[] {
    this.start('body');
    return this.plan.trigger.read(this.#record, this);
  }

  input(known: Valid): RequestInput {
    const { context } = this;
    const { delivery, unsent } = this.message;
    const input = asInput({ context, requestId: context.awsRequestId, ...delivery, ...known }, this);
    Object.defineProperty(input, 'signal', LAZY_SIGNAL);
    for (const [name, mistakeOf] of unsent ? Object.entries(unsent) : []) {
      // Only reading it by name is a mistake, and not a spread of the input.
      Object.defineProperty(input, name, {
        enumerable: false,
        get() {
          throw mistakeOf();
        },
      });
    }
    return input;
  }

  make(): AbortSignal {
    return this.deadline.signal;
  }

  readBody(): Body | undefined {
    const { body } = this.message.parts;
    if (!body) return undefined;
    return 'text' in body && this.plan.mayTakeText ? { value: body.text, gives: 'text' } : this.#asJson(body);
  }

  subjects({ applied }: Parts, body: Body | undefined): Subject[] {
    const { messageParts } = this.plan;
    const subjects: Subject[] = [];
    for (const part of (messageParts.picker?.choices.get(applied?.picked) ?? messageParts).plain) {
      const content = this.message.parts[part.name];
      if (content) subjects.push(this.#subjectOf(part, content, part.name === 'body' ? body : undefined));
    }
    return subjects;
  }

  readPath(): undefined {
    return undefined;
  }

  parseWrapper(content: Content): unknown {
    return parse(content, this.#maxValues + WRAPPER.values, this.plan.limits.depth + WRAPPER.depth);
  }

  #subjectOf({ name, checker, takesText, keys }: PartPlan, content: Content, read: Body | undefined): Subject {
    if (name === 'attributes') return { name, checker, value: this.parseWrapper(content) };
    if (takesText && 'text' in content) return { name, checker, value: content.text };
    const { value, jsonText } = read?.gives === 'json' ? read : this.#asJson(content);
    if (name === 'body' && !this.plan.trigger.isStored) refuseWrapper(value, keys, this.plan);
    return { name, checker, value, jsonText };
  }

  #asJson(content: Content): Body {
    const jsonText = 'text' in content ? () => textOf(content.text) : content.jsonText;
    return { value: parse(content, this.#maxValues, this.plan.limits.depth), gives: 'json', jsonText };
  }
}

function parse(content: Content, maxValues: number, maxDepth: number): unknown {
  if ('text' in content) return guard(readJson(textOf(content.text), maxValues, maxDepth), maxDepth);
  const value = guard(content.value, maxDepth);
  if (countValues(value) > maxValues) throw refusal(413, 'values', { max: maxValues });
  return value;
}

/** As they are counted in JSON text. Bytes are one value. */
function countValues(value: unknown): number {
  if (!isContainer(value) || ArrayBuffer.isView(value)) return 1;
  let count = 1;
  for (const item of Array.isArray(value) || value instanceof Set ? value : Object.values(value)) {
    count += countValues(item);
  }
  return count;
}
