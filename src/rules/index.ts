// `lambda-gate/rules`: ordinary valibot actions, each with an optional message last.
export type { Rule, RuleAsync, RuleFailure } from './action.ts';
export { defineRule } from './define.ts';
export { decimalMax, decimalMin, negative, negativeOrZero, positive, positiveOrZero, precision } from './numbers.ts';
export { requiredIf, sameAs } from './objects.ts';
export type { PasswordOptions } from './text.ts';
export { notBlank, noWhitespace, password } from './text.ts';
export { calendarDate, future, futureOrPresent, past, pastOrPresent } from './time.ts';
