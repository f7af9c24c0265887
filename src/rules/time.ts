// Each rule reads the clock when it runs. It takes a `Date` or ISO 8601 text; any other text breaks it.

import type { Config } from '../schema/types.ts';
import { readDate } from '../validation/text.ts';
import { DAY_MS, offsetAt, readClockTime, readDateIn } from '../validation/time-zone.ts';
import type { Message, Rule } from './action.ts';
import { builtIn } from './builtin.ts';

const DATE_LENGTH = 'YYYY-MM-DD'.length;

/** How far after now. A date with no time is compared with today. The zone is UTC, unless the contract names one. */
function fromNow(value: Date | string, { timeZone }: Config): number {
  const now = Date.now();
  if (typeof value !== 'string') return value.getTime() - now;
  if (value.length === DATE_LENGTH) {
    const clock = now + (timeZone ? offsetAt(now, timeZone) : 0);
    return Number(readDate(value)) - (clock - (clock % DAY_MS));
  }
  return Number(timeZone ? readDateIn(timeZone, value) : (readDate(value) ?? readClockTime(value))) - now;
}

/** Before now; for a date with no time, before today. */
export function past<TInput extends Date | string>(message?: Message): Rule<TInput> {
  return builtIn('past', message, (value, config) => fromNow(value, config) < 0);
}

/** Not after now; for a date with no time, not after today. */
export function pastOrPresent<TInput extends Date | string>(message?: Message): Rule<TInput> {
  return builtIn('past_or_present', message, (value, config) => fromNow(value, config) <= 0);
}

/** After now; for a date with no time, after today. */
export function future<TInput extends Date | string>(message?: Message): Rule<TInput> {
  return builtIn('future', message, (value, config) => fromNow(value, config) > 0);
}

/** Not before now; for a date with no time, not before today. */
export function futureOrPresent<TInput extends Date | string>(message?: Message): Rule<TInput> {
  return builtIn('future_or_present', message, (value, config) => fromNow(value, config) >= 0);
}

/** `YYYY-MM-DD`, and a day that exists: `v.isoDate` takes February 31. */
export function calendarDate<TInput extends string>(message?: Message): Rule<TInput> {
  return builtIn('calendar_date', message, (value) => value.length === DATE_LENGTH && readDate(value) !== undefined);
}
