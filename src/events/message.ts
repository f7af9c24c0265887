// What every kind of event shares: a contract for its message, and a log line without the message's values.
import { mistake } from '../basics/mistake.ts';
import type { OptionTable } from '../basics/options.ts';
import { checksOf, DEFAULTS, withOptions } from '../contract/options.ts';
import { makePlan } from '../contract/plan.ts';
import type { Checked, GroupName, MaybeSchema, PartNeedsGroup } from '../contract/types.ts';
import { textOf } from '../http/bytes.ts';
import { guard, readJson } from '../http/json.ts';
import { type Limits, valuesFor } from '../http/limits.ts';
import { en } from '../messages/en.ts';
import { invalidRequest } from '../problems/builtin.ts';
import { type Logger, log } from '../problems/log.ts';
import { ValidationError } from '../problems/problem.ts';
import { coreOf, isLeaf } from '../schema/questions.ts';
import { run } from '../validation/run.ts';
import type { FailFast } from '../validation/scope.ts';

export interface MessageOptions<TBody, TGroups, TGroup> {
  /** The message's schema. Text is read as JSON, unless this is a string schema. */
  body: TBody;
  groups?: TGroups;
  group?: TGroup;
  /** @default false */
  failFast?: FailFast;
  /** @default false */
  blankAsAbsent?: boolean;
  limits?: Partial<Pick<Limits, 'values' | 'depth' | 'errors' | 'concurrency'>>;
  /** Default: one line of JSON on the console. */
  logger?: Logger;
}

export type MessageContract<TBody, TGroups, TGroup extends GroupName<TGroups>> = MessageOptions<
  TBody,
  TGroups,
  TGroup
> &
  NoInfer<PartNeedsGroup<TBody, TGroup>>;

export type Message<TBody extends MaybeSchema, TGroups, TGroup> = Checked<TBody, TGroups, TGroup, true, never>;

/** What these handlers read of Lambda's context. */
export interface Invoked {
  awsRequestId?: string;
  memoryLimitInMB?: string;
}

export interface MessageGate {
  /** The valid message in a record's text. */
  fromText(text: string, context: Invoked | undefined): Promise<never>;
  /** The valid message in a value that Lambda has parsed. */
  fromValue(value: unknown): Promise<never>;
  /** Runs the work. If that fails, it logs why and throws the error on. */
  logged<T>(ids: { messageId?: string }, context: Invoked | undefined, work: () => Promise<T>): Promise<T>;
}

const MESSAGE_OPTIONS = ['body', 'groups', 'group', 'failFast', 'blankAsAbsent', 'limits', 'logger'];

export function messageGate(name: string, contract: object, more: OptionTable = {}): MessageGate {
  const plan = makePlan(withOptions(DEFAULTS, contract, name, { ...checksOf(MESSAGE_OPTIONS), ...more }));
  const { limits, parts } = plan;
  if (!parts.body) throw mistake(`${name} needs a \`body\` schema. To take any message, write body: v.unknown().`);
  const node = parts.body.nodeFor('json');
  const isText = isLeaf(coreOf(parts.body.schema), 'string');

  async function validate(message: unknown): Promise<never> {
    const value = guard(message, limits.depth);
    const verdict = await run([{ name: 'body', node, value }], plan.requestRun);
    if (verdict.failures) throw invalidRequest(verdict, en);
    // The output meets its mapped type here.
    return verdict.outputs.body as never;
  }

  return {
    fromText: async (text, context) =>
      validate(isText ? text : readJson(textOf(text), valuesFor(limits, context?.memoryLimitInMB), limits.depth)),
    fromValue: validate,
    async logged(ids, context, work) {
      try {
        return await work();
      } catch (err) {
        // A message that the user wrote may quote the value.
        const why =
          err instanceof ValidationError
            ? { errors: err.errors.map(({ field, rule, params }) => ({ field, rule, params })) }
            : { err };
        log(plan, 'error', {
          message: `${name}: a message was not processed.`,
          ...why,
          ...ids,
          requestId: context?.awsRequestId,
        });
        throw err;
      }
    },
  };
}

export function wrongEvent(name: string): Error {
  return mistake(`this event is not what ${name}() takes. Check the function's trigger.`);
}
