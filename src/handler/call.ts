// One request or one message, on its way through the steps.
import type { Context } from 'aws-lambda';
import type { RequestInput } from '../contract/input.ts';
import type { Parts } from '../contract/parts.ts';
import type { Plan } from '../contract/plan.ts';
import type { Outcome, Step } from '../contract/settings.ts';
import type { Body } from '../http/body.ts';
import { en, type Locale } from '../messages/en.ts';
import type { Problem } from '../problems/problem.ts';
import type { Occasion, Subject } from '../validation/index.ts';
import { Deadline } from './deadline.ts';

/** The parts that have a schema, and any `user`, `deps`, `current`, `merged` and `group`. An existing handler gets this as `event.valid`. */
export type Valid = Record<string, unknown>;

export interface Failure {
  /** What was thrown. */
  error: unknown;
  step: Step;
  problem: Problem;
  code: number | string;
  /** The text with which it was answered. */
  body?: unknown;
}

/** A subclass says how its kind of event is read. */
export abstract class Call<TPlan extends Plan = Plan> implements Occasion {
  /** In a Middy chain, that of the middleware whose hook is running. */
  plan: TPlan;
  /** Empty where a test gives none. */
  context: Partial<Context>;
  readonly deadline: Deadline;
  /** In seconds since the process started. */
  readonly startedAt = process.uptime();
  locale: Locale = en;
  step: Step = 'use';
  /** Those of these that the contract has, as far as they are known. */
  readonly known: { user?: unknown; deps?: unknown; current?: unknown } = {};
  /** The caller's. */
  roles: readonly string[] | undefined;
  failure: Failure | undefined;
  /** Why `merged` cannot be made. */
  mergeMistake: TypeError | undefined;

  constructor(plan: TPlan, context: Partial<Context>, deadline = new Deadline(context)) {
    this.plan = plan;
    this.context = context;
    this.deadline = deadline;
  }

  /** Only a request has one. */
  get method(): string | undefined {
    return undefined;
  }

  /** What names this call in the log and in its outcome. */
  abstract identity(): Pick<Outcome, 'trigger' | 'route' | 'messageId' | 'attempt'>;

  /** What the user's functions are called with, given what is `known` so far. */
  abstract input(known: Valid): RequestInput;

  /** The parsed body. With no `body` schema, it is not read at all. */
  abstract readBody(): Body | undefined;

  /** Each part that has a schema, with its checker. */
  abstract subjects(parts: Parts, body: Body | undefined): Subject[];

  /** The path's parameters, for a rule. */
  abstract readPath(): object | undefined;

  /** Holds the request's `If-Match` and its kin against `current`. */
  checkPreconditions?(): void;

  /** No step starts once the work has been given up. */
  start(step: Step): void {
    if (this.deadline.expired) this.deadline.throwIfOver();
    this.step = step;
  }

  get ruleRequest(): object {
    return new RuleRequest(this);
  }
}

/** The third argument of a rule's test. Its getters are costly, and most rules read neither. */
class RuleRequest {
  readonly user: unknown;
  readonly deps: unknown;
  readonly current: unknown;
  readonly locale: string;
  readonly #call: Call;
  #path: object | undefined;

  constructor(call: Call) {
    ({ user: this.user, deps: this.deps, current: this.current } = call.known);
    this.locale = call.locale.tag;
    this.#call = call;
  }

  get path(): object | undefined {
    this.#path ??= this.#call.readPath();
    return this.#path;
  }

  get signal(): AbortSignal {
    return this.#call.deadline.signal;
  }
}
