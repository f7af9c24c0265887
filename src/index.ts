export { type Api, createApi } from './api/create-api.ts';
export type { Handler, HttpResponse } from './api/handler.ts';
export { defineGroups } from './groups/define.ts';
export type { ResolvedSchema, ResolvedSchemaAsync } from './groups/shape.ts';
export type { FieldIssue, GroupedField, GroupedRule, Groups, RuleIssue } from './groups/types.ts';
export { type Reply, respond } from './http/reply.ts';
export type { Locale } from './messages/en.ts';
export type { FieldError } from './messages/errors.ts';
export { defineLocale } from './messages/locales.ts';
export type { HttpEvent, RequestInput } from './middleware/input.ts';
export type { Auth, Settings } from './middleware/options.ts';
export { defineProblems, type ProblemFactory } from './problems/define.ts';
export type { ProblemDetails } from './problems/details.ts';
export type { Logger } from './problems/log.ts';
export { Problem, ValidationError } from './problems/problem.ts';
export { defineRule } from './rules/define.ts';
export {
  assertValid,
  assertValidAsync,
  ensure,
  type ValidationResult,
  validate,
  validateAsync,
} from './service/validate.ts';
export { withValidation } from './service/with-validation.ts';
