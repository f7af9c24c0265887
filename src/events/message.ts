// One message, from top to bottom: read it → pick its group → validate it → the handler. No value reaches the log.
import type { Context } from 'aws-lambda';
import type { BodyPlan, Parts } from '../contract/parts.ts';
import { textOf } from '../http/bytes.ts';
import { guard, readJson } from '../http/json.ts';
import { valuesFor } from '../http/limits.ts';
import { en } from '../messages/en.ts';
import type { Deadline } from '../pipeline/deadline.ts';
import { partsOfPicked } from '../pipeline/pick.ts';
import { InvalidInput } from '../problems/builtin.ts';
import { log } from '../problems/log.ts';
import { ValidationError } from '../problems/problem.ts';
import { isText } from '../schema/questions.ts';
import { run, type Verdict, withRequest } from '../validation/run.ts';
import type { MessagePlan } from './contract.ts';

export interface Message {
  id?: string;
  /** A record's text, or a value that Lambda has parsed. */
  content: { text: string } | { value: unknown };
  /** What `pick` and the handler get beside `body`. */
  delivery: { context: Partial<Context> | undefined; [more: string]: unknown };
}

/** If anything fails, this logs why and throws the error on. So it does when a `deadline` comes first. */
export async function handleMessage<TResult>(
  plan: MessagePlan,
  message: Message,
  handler: (input: never) => TResult,
  deadline?: Deadline,
): Promise<Awaited<TResult>> {
  try {
    const admitting = admitMessage(plan, message, deadline);
    const valid = await (deadline?.race(admitting) ?? admitting);
    // The output meets its mapped type here.
    const running = handler({ ...valid, ...message.delivery } as never);
    return await (deadline?.race(running) ?? running);
  } catch (error) {
    logFailure(plan, message, error);
    throw error;
  }
}

async function admitMessage(plan: MessagePlan, message: Message, deadline: Deadline | undefined): Promise<object> {
  const { groupChoice } = plan;
  // Text that one group takes as it is need not be JSON, so it is parsed only once another group is picked.
  const mayStayText = [...(groupChoice?.partsByGroup.values() ?? [plan.parts])].some(takesText);
  const body = contentOf(plan, message, mayStayText);
  // `pick` is typed for this trigger's input, where the plan knows only that of a request.
  const picked = groupChoice && (await groupChoice.pick({ ...message.delivery, body } as never));
  const parts = groupChoice ? partsOfPicked(groupChoice, picked) : plan.parts;
  const value = mayStayText && !takesText(parts) ? contentOf(plan, message, false) : body;

  const node = (parts.body as BodyPlan).nodeFor('json');
  const request = plan.rulesReadRequest ? { locale: en.tag, signal: deadline?.signal } : undefined;
  const { content } = message;
  const jsonText = 'text' in content ? () => textOf(content.text) : undefined;
  const verdict = await run([{ name: 'body', node, value, jsonText }], withRequest(plan.requestRun, request), deadline);
  if (verdict.failures) throw new InvalidMessage(verdict);
  return groupChoice ? { ...verdict.outputs, group: picked } : verdict.outputs;
}

function takesText({ body }: Parts): boolean {
  return isText((body as BodyPlan).schema);
}

function contentOf({ limits }: MessagePlan, { content, delivery }: Message, staysText: boolean): unknown {
  if ('value' in content) return guard(content.value, limits.depth);
  if (staysText) return content.text;
  const maxValues = valuesFor(limits, delivery.context?.memoryLimitInMB);
  return guard(readJson(textOf(content.text), maxValues, limits.depth), limits.depth);
}

/** Lambda's runtime sends a thrown error's text to the caller, and logs all of its enumerable members. */
class InvalidMessage extends InvalidInput {
  constructor(verdict: Verdict) {
    super(verdict, 'part', en);
    // A field's name may be the sender's own key, so it is quoted.
    const broken = this.errors.map(({ field, rule }) => `${JSON.stringify(field)} (${rule})`);
    this.message = `The message is not valid: ${broken.join(', ')}${verdict.truncated ? ', and more' : ''}.`;
    // A message that the user wrote may quote the value. The console prints an error's `errors` unless it is a getter.
    const { errors } = this;
    Object.defineProperty(this, 'errors', { enumerable: false, get: () => errors });
  }
}

function logFailure(plan: MessagePlan, { id, delivery }: Message, err: unknown): void {
  const why =
    err instanceof ValidationError
      ? { errors: err.errors.map(({ field, rule, params }) => ({ field, rule, params })) }
      : { err };
  const message = `${plan.trigger}: a message was not processed.`;
  log(plan, 'error', { message, ...why, messageId: id, requestId: delivery.context?.awsRequestId });
}
