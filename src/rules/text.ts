import { mistake } from '../basics/mistake.ts';
import { aBoolean, aCount, checkOptions } from '../basics/options.ts';
import type { Message, Rule } from './action.ts';
import { builtIn } from './builtin.ts';

/** Text with something other than white space in it. */
export function notBlank<TInput extends string>(message?: Message): Rule<TInput> {
  return builtIn('not_blank', message, (value) => /\S/.test(value));
}

/** Text with no white space anywhere. */
export function noWhitespace<TInput extends string>(message?: Message): Rule<TInput> {
  return builtIn('no_whitespace', message, (value) => !/\s/.test(value));
}

/** Text or an array with a length from `min` to `max`. Text is counted in UTF-16 units, as by `v.minLength`. */
export function lengthBetween<TInput extends ArrayLike<unknown>>(
  min: number,
  max: number,
  message?: Message,
): Rule<TInput> {
  if (!Number.isInteger(min) || !Number.isInteger(max) || min < 0 || min > max) {
    throw mistake('lengthBetween takes two whole numbers from 0, the lower one first, as in lengthBetween(2, 20).');
  }
  return builtIn<TInput>('rule.length_between', message, ({ length }) => length >= min && length <= max, {
    params: { min, max },
  });
}

export interface PasswordOptions {
  /**
   * Counted in code points.
   * @default 8
   */
  minLength?: number;
  digit?: boolean;
  upper?: boolean;
  lower?: boolean;
  /** Punctuation, or a sign such as `$`. A space is not one. */
  symbol?: boolean;
}

export const CHARACTER_KINDS = { digit: /\p{Nd}/u, upper: /\p{Lu}/u, lower: /\p{Ll}/u, symbol: /[\p{P}\p{S}]/u };

/** A password of some length, with the kinds of character that are asked for. Its one message names all that it needs. */
export function password<TInput extends string>(options: PasswordOptions = {}, message?: Message): Rule<TInput> {
  checkOptions('password', options, {
    minLength: aCount,
    digit: aBoolean,
    upper: aBoolean,
    lower: aBoolean,
    symbol: aBoolean,
  });
  const { minLength = 8, digit = false, upper = false, lower = false, symbol = false } = options;
  const params = { minLength, digit, upper, lower, symbol };
  const needed = Object.entries(CHARACTER_KINDS).flatMap(([kind, pattern]) =>
    params[kind as keyof typeof CHARACTER_KINDS] ? pattern : [],
  );
  const test = (value: string): boolean =>
    [...value.slice(0, 2 * minLength)].length >= minLength && needed.every((pattern) => pattern.test(value));
  return builtIn<TInput>('password', message, test, { params });
}
