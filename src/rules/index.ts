// `lambda-gate/rules`: ordinary valibot actions and schemas, each with an optional message last.

export type { DepsIssue, RuleRequest } from '../validation/rule-request.ts';
export type { Rule, RuleAsync, RuleFailure } from './action.ts';
export { commaList } from './comma-list.ts';
export { defineRule } from './define.ts';
export {
  between,
  decimalMax,
  decimalMin,
  negative,
  negativeOrZero,
  positive,
  positiveOrZero,
  precision,
} from './numbers.ts';
export { requiredIf, sameAs } from './objects.ts';
export { notNull, requiredText } from './required.ts';
export type { PasswordOptions } from './text.ts';
export { lengthBetween, notBlank, noWhitespace, password } from './text.ts';
export { calendarDate, future, futureOrPresent, past, pastOrPresent } from './time.ts';
