// Makes what `auth`, `check` and the handler are called with.
import type { Context } from 'aws-lambda';
import type { RequestInput } from '../contract/input.ts';
import type { TextPart } from '../contract/parts.ts';
import type { Plan } from '../contract/plan.ts';
import { rawBytesOf } from '../http/bytes.ts';
import type { RawEvent } from '../http/event.ts';
import type { Fields } from '../http/fields.ts';
import type { Call } from './call.ts';
import { readText } from './read.ts';

/** Most handlers read none of the costly members, so those are getters. A checked part takes its getter's place. */
class Input {
  readonly #plan: Plan;
  readonly #call: Call;
  /** The event as it came: `gate` goes on to put the parsed body into the call's. */
  readonly #sent: RawEvent;
  #rawBody: Buffer | undefined;
  #unchecked: Partial<Record<TextPart, Fields>> | undefined;
  event: RawEvent;
  context: Partial<Context>;
  requestId: string | undefined;
  locale: string;

  constructor(plan: Plan, call: Call) {
    this.#plan = plan;
    this.#call = call;
    this.#sent = call.event;
    this.event = call.event;
    this.context = call.context;
    this.requestId = call.context.awsRequestId;
    this.locale = call.locale.tag;
  }

  get signal(): AbortSignal {
    return this.#call.deadline.signal;
  }
  get rawBody(): Buffer {
    this.#rawBody ??= rawBytesOf(this.#call.source.read.body(this.#sent));
    return this.#rawBody;
  }
  get path(): Fields {
    return this.#read('path');
  }
  get query(): Fields {
    return this.#read('query');
  }
  get headers(): Fields {
    return this.#read('headers');
  }
  get cookies(): Fields {
    return this.#read('cookies');
  }

  #read(part: TextPart): Fields {
    this.#unchecked ??= {};
    this.#unchecked[part] ??= readText(part, this.#plan, this.#call.source, this.#sent);
    return this.#unchecked[part];
  }
}

/** For each plan, a class without the getters of its checked parts, since assigning is much faster than defining. */
const checkedInputs = new WeakMap<Plan, typeof Input>();

function checkedInputOf(plan: Plan): typeof Input {
  const known = checkedInputs.get(plan);
  if (known) return known;
  class CheckedInput extends Input {}
  for (const { name } of plan.parts.texts) Object.defineProperty(CheckedInput.prototype, name, { writable: true });
  checkedInputs.set(plan, CheckedInput);
  return CheckedInput;
}

/** Without `valid`, every part is unchecked. */
export function makeInput(plan: Plan, call: Call, valid?: Record<string, unknown>): RequestInput {
  const input = valid ? Object.assign(new (checkedInputOf(plan))(plan, call), valid) : new Input(plan, call);
  // Lambda gives a whole event and context. Only a test gives less.
  return input as RequestInput;
}
