// Each of these takes a number, a bigint or decimal text. Any other text breaks it, and so does `Infinity`.
import { mistake } from '../basics/mistake.ts';
import type { Message, Rule } from './action.ts';
import { builtIn } from './builtin.ts';
import { compare, type Decimal, decimalOf, type Numeric } from './decimal.ts';

function asDecimal(test: (decimal: Decimal) => boolean): (value: Numeric) => boolean {
  return (value) => {
    const decimal = decimalOf(value);
    return decimal !== undefined && test(decimal);
  };
}

/** Greater than 0. */
export function positive<TInput extends Numeric>(message?: Message): Rule<TInput> {
  return builtIn<TInput>(
    'positive',
    message,
    asDecimal(({ sign }) => sign > 0),
  );
}

/** At least 0. */
export function positiveOrZero<TInput extends Numeric>(message?: Message): Rule<TInput> {
  return builtIn<TInput>(
    'positive_or_zero',
    message,
    asDecimal(({ sign }) => sign >= 0),
  );
}

/** Less than 0. */
export function negative<TInput extends Numeric>(message?: Message): Rule<TInput> {
  return builtIn<TInput>(
    'negative',
    message,
    asDecimal(({ sign }) => sign < 0),
  );
}

/** At most 0. */
export function negativeOrZero<TInput extends Numeric>(message?: Message): Rule<TInput> {
  return builtIn<TInput>(
    'negative_or_zero',
    message,
    asDecimal(({ sign }) => sign <= 0),
  );
}

function boundOf(rule: string, bound: Numeric): Decimal {
  const decimal = decimalOf(bound);
  if (!decimal) throw mistake(`${rule} takes a number or decimal text, such as '0.01'.`);
  return decimal;
}

/** At least `min`, compared exactly. */
export function decimalMin<TInput extends Numeric>(min: Numeric, message?: Message): Rule<TInput> {
  const bound = boundOf('decimalMin', min);
  return builtIn<TInput>(
    'decimal_min',
    message,
    asDecimal((value) => compare(value, bound) >= 0),
    { params: { min } },
  );
}

/** At most `max`, compared exactly. */
export function decimalMax<TInput extends Numeric>(max: Numeric, message?: Message): Rule<TInput> {
  const bound = boundOf('decimalMax', max);
  return builtIn<TInput>(
    'decimal_max',
    message,
    asDecimal((value) => compare(value, bound) <= 0),
    { params: { max } },
  );
}

/** From `min` to `max`, both included and compared exactly. Its one message may name both. */
export function between<TInput extends Numeric>(min: Numeric, max: Numeric, message?: Message): Rule<TInput> {
  const [lowest, highest] = [boundOf('between', min), boundOf('between', max)];
  if (compare(lowest, highest) > 0) throw mistake('between takes the lower bound first, as in between(1, 5).');
  const test = asDecimal((value) => compare(value, lowest) >= 0 && compare(value, highest) <= 0);
  return builtIn<TInput>('rule.between', message, test, { params: { min, max } });
}

/** At most so many digits before and after the point. Zeros at either end do not count. */
export function precision<TInput extends Numeric>(
  { integer, fraction }: { integer: number; fraction: number },
  message?: Message,
): Rule<TInput> {
  if (![integer, fraction].every((count) => Number.isInteger(count) && count >= 0)) {
    throw mistake('precision takes two counts of digits, such as { integer: 6, fraction: 2 }.');
  }
  const test = asDecimal(({ digits, point }) => point <= integer && digits.length - point <= fraction);
  return builtIn<TInput>('precision', message, test, { params: { integer, fraction } });
}
