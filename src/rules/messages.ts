/** The English of `/rules` and `/files`. It stands apart so that only a function that uses them carries it. */
export const RULE_MESSAGES = {
  not_blank: 'must not be blank',
  no_whitespace: 'must not contain white space',
  positive: 'must be greater than 0',
  positive_or_zero: 'must be at least 0',
  negative: 'must be less than 0',
  negative_or_zero: 'must be at most 0',
  past: 'must be a date in the past',
  past_or_present: 'must be a date in the past or the present',
  future: 'must be a date in the future',
  future_or_present: 'must be a date in the present or the future',
  calendar_date: 'must be a date that exists (YYYY-MM-DD)',
  decimal_min: 'must be a number of at least {min}',
  decimal_max: 'must be a number of at most {max}',
  precision: 'must be a number with at most {integer} {integer:digit|digits} before the point and {fraction} after it',
  password:
    'must have at least {minLength} {minLength:character|characters}{upper:, an upper-case letter|}{lower:, a lower-case letter|}{digit:, a digit|}{symbol:, a symbol|}',
  same_as: 'must be the same as {other}',
  required_if: 'is required',
  upload_size: 'must be a file of at most {maxBytes} {maxBytes:byte|bytes}',
  upload_type: 'must be a file of type: {types}',
  // The prefix leaves a rule's bare name to a user's own rule of that name, and to its translations.
  'rule.between': 'must be a number from {min} to {max}',
  'rule.length_between': 'must have a length from {min} to {max}',
};

export type RuleKey = keyof typeof RULE_MESSAGES;
