import type { Context } from 'aws-lambda';
import type { Plan } from '../contract/plan.ts';
import type { RawEvent } from '../http/event.ts';
import { headerOf } from '../http/headers.ts';
import type { Source } from '../http/sources/source.ts';
import { en, type Locale } from '../messages/en.ts';
import { Deadline } from './deadline.ts';

/** One invocation with an HTTP request. */
export interface Call {
  event: RawEvent;
  /** Empty where a test gives none. */
  context: Partial<Context>;
  readonly source: Source;
  readonly deadline: Deadline;
  /** The built-in English, unless the plan has `locales`. */
  locale: Locale;
  /** Whom `auth` has found. It stands here so that `currentRequest` can tell a rule. */
  user: unknown;
  /** What `deps` has given. */
  deps: unknown;
}

export function makeCall(plan: Plan, source: Source, event: RawEvent, context: Partial<Context>): Call {
  const locale = localeFor(plan, event);
  return { event, context, source, deadline: new Deadline(context), locale, user: undefined, deps: undefined };
}

export function localeFor({ pickLocale }: Plan, event: RawEvent): Locale {
  return pickLocale ? pickLocale(headerOf(event, 'accept-language')) : en;
}

/** What a test gives in place of `auth` and `deps`. */
export interface StandIns {
  user?: unknown;
  deps?: unknown;
}

/** A symbol on the context, where no event and no client can put one. */
export const STAND_INS: unique symbol = Symbol.for('lambda-gate.stand-ins');

export function standInsOf({ context }: Call): StandIns {
  return Reflect.get(context, STAND_INS) ?? {};
}
