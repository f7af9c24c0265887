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
}

export function makeCall(plan: Plan, source: Source, event: RawEvent, context: Partial<Context>): Call {
  return { event, context, source, deadline: new Deadline(context), locale: localeFor(plan, event), user: undefined };
}

export function localeFor({ pickLocale }: Plan, event: RawEvent): Locale {
  return pickLocale ? pickLocale(headerOf(event, 'accept-language')) : en;
}
