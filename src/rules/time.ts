// Each rule reads the clock when it runs. It takes a `Date` or ISO 8601 text; any other text breaks it.
import { readDate } from '../validation/text.ts';
import type { Message, Rule } from './action.ts';
import { builtIn } from './builtin.ts';

const DAY_MS = 86_400_000;

/** How far after now. A date with no time is compared with today, and a time with no offset is read, in UTC. */
function fromNow(value: Date | string): number {
  const now = Date.now();
  if (typeof value !== 'string') return value.getTime() - now;
  const time = (readDate(value) ?? readDate(`${value}Z`))?.getTime() ?? Number.NaN;
  return time - (value.length === 10 ? now - (now % DAY_MS) : now);
}

/** Before now; for a date with no time, before today. */
export function past<TInput extends Date | string>(message?: Message): Rule<TInput> {
  return builtIn('past', message, (value) => fromNow(value) < 0);
}

/** Not after now; for a date with no time, not after today. */
export function pastOrPresent<TInput extends Date | string>(message?: Message): Rule<TInput> {
  return builtIn('past_or_present', message, (value) => fromNow(value) <= 0);
}

/** After now; for a date with no time, after today. */
export function future<TInput extends Date | string>(message?: Message): Rule<TInput> {
  return builtIn('future', message, (value) => fromNow(value) > 0);
}

/** Not before now; for a date with no time, not before today. */
export function futureOrPresent<TInput extends Date | string>(message?: Message): Rule<TInput> {
  return builtIn('future_or_present', message, (value) => fromNow(value) >= 0);
}

/** `YYYY-MM-DD`, and a day that exists: `v.isoDate` takes February 31. */
export function calendarDate<TInput extends string>(message?: Message): Rule<TInput> {
  return builtIn('calendar_date', message, (value) => value.length === 10 && readDate(value) !== undefined);
}
