// One message for a value that was left out, whether the key is missing or holds `null`.
import {
  type BaseIssue,
  type ErrorMessage,
  type GenericSchema,
  type GenericSchemaAsync,
  type NonNullishSchema,
  type NonNullishSchemaAsync,
  nonNullish,
  nonNullishAsync,
  pipe,
  type SchemaWithPipe,
  type StringSchema,
  string,
} from 'valibot';
import { mistake } from '../basics/mistake.ts';
import { isSchema } from '../schema/option.ts';
import type { AnySchema } from '../schema/types.ts';
import type { Rule } from './action.ts';
import { notBlank } from './text.ts';

/** Text with placeholders, a key such as `'{user.name.required}'`, or a function of valibot's issue. */
type AbsenceMessage = ErrorMessage<BaseIssue<unknown>> | undefined;

/**
 * Answers a missing key and `null` with this message. A value of the wrong type keeps the schema's own.
 *
 * @example
 * age: notNull(v.number(), 'Tell us your age')
 */
export function notNull<TSchema extends GenericSchema>(
  schema: TSchema,
  message?: AbsenceMessage,
): NonNullishSchema<TSchema, AbsenceMessage>;
export function notNull<TSchema extends GenericSchemaAsync>(
  schema: TSchema,
  message?: AbsenceMessage,
): NonNullishSchemaAsync<TSchema, AbsenceMessage>;
export function notNull(schema: AnySchema, message?: AbsenceMessage): AnySchema {
  if (!isSchema(schema)) throw mistake("notNull goes around a schema, as in notNull(v.number(), 'is needed').");
  return schema.async ? nonNullishAsync(schema, message) : nonNullish(schema, message);
}

/**
 * A string schema that answers a missing key, `null` and blank text with this message.
 *
 * @example
 * name: v.pipe(requiredText('Tell us your name'), lengthBetween(2, 20))
 */
export function requiredText(
  message?: AbsenceMessage,
): SchemaWithPipe<readonly [NonNullishSchema<StringSchema<undefined>, AbsenceMessage>, Rule<string>]> {
  return pipe(notNull(string(), message), notBlank(message));
}
