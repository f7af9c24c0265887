// What `lambda-gate` is in a browser bundle: the models and their validation. Middy imports Node's own modules.
export { defineGroups } from './groups/define.ts';
export type { Resolved, ResolvedObject, ResolvedSchema, ResolvedSchemaAsync } from './groups/shape.ts';
export type { FieldIssue, GroupedField, GroupedRule, Groups, RuleIssue } from './groups/types.ts';
export type { Locale } from './messages/en.ts';
export type { FieldError, ReportedError } from './messages/errors.ts';
export { defineLocale } from './messages/locales.ts';
export type { ProblemDefinition } from './problems/define.ts';
export { defineProblems, type ProblemFactory } from './problems/define.ts';
export type { ProblemOptions } from './problems/problem.ts';
export { Problem, ValidationError } from './problems/problem.ts';
export type { Message as RuleMessage, Rule, RuleAsync } from './rules/action.ts';
export { defineRule } from './rules/define.ts';
export type { StandardSchema } from './schema/standard.ts';
export type { ValidateOptions } from './service/validate.ts';
export {
  assertValid,
  assertValidAsync,
  ensure,
  type ValidationResult,
  validate,
  validateAsync,
} from './service/validate.ts';
export { withValidation } from './service/with-validation.ts';
export type { DepsIssue, RuleRequest } from './validation/rule-request.ts';
