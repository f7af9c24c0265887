// Refuses ill-formed settings and contracts when a handler is defined.

import {
  aBoolean,
  aCode,
  aCount,
  aFunction,
  aList,
  aListOf,
  allOf,
  anObjectOf,
  aStatus,
  aString,
  checkOptions,
  type OptionCheck,
  type OptionTable,
} from '../basics/options.ts';
import { isRecord } from '../basics/values.ts';
import { READERS } from '../http/body.ts';
import { DEFAULT_LIMITS } from '../http/limits.ts';
import { PARTS } from '../messages/errors.ts';
import { BUILT_IN_CODES } from '../problems/builtin.ts';
import { aLogger } from '../problems/log.ts';
import { aSchema } from '../schema/option.ts';
import { aFailFast } from '../validation/run.ts';
import type { Options } from './options.ts';

export const someGroups: OptionCheck = {
  accepts: (value) => isRecord(value) && '~resolve' in value,
  wanted: 'the result of defineGroups',
};
export const aGroup: OptionCheck = {
  accepts: (value) => [value].flat().every(aString.accepts),
  wanted: "a group's name, or a list of them",
};

export const someLimits = anObjectOf('limits', allOf(Object.keys(DEFAULT_LIMITS), aCount));

const envelopeMembers = anObjectOf('envelope', {
  code: aCode,
  message: aString,
  keys: anObjectOf('envelope.keys', allOf(['code', 'message', 'data'], aString)),
  extra: aFunction,
  rewrap: aBoolean,
});

/** A code is set for a built-in problem's type, or for a status. */
const someCodes: OptionCheck = {
  accepts: (codes) =>
    isRecord(codes) &&
    anObjectOf('codes', allOf([...Object.keys(BUILT_IN_CODES), ...Object.keys(codes).filter(Number)], aCode)).accepts(
      codes,
    ),
  wanted: 'an object',
};

const SETTINGS: OptionTable = {
  groups: someGroups,
  failFast: aFailFast,
  envelope: {
    accepts: (value) => (isRecord(value) ? envelopeMembers : aBoolean).accepts(value),
    wanted: 'a boolean or an object',
  },
  errorFormat: {
    accepts: (value) => value === 'problem' || value === 'envelope' || typeof value === 'function',
    wanted: "'problem', 'envelope' or a function",
  },
  handleErrors: aBoolean,
  typeBase: aString,
  validationStatus: aStatus(400, 499),
  codes: someCodes,
  mapError: aFunction,
  locales: aListOf('locales from /locales', (locale) => isRecord(locale) && '~picker' in locale),
  blankAsAbsent: aBoolean,
  auth: { accepts: (value) => value === false || typeof value === 'function', wanted: 'a function or false' },
  limits: someLimits,
  logger: aLogger,
  onProblem: aFunction,
  use: aList,
};

const CONTRACT: OptionTable = {
  route: aString,
  ...allOf([...PARTS, 'response'], aSchema),
  group: aGroup,
  status: aStatus(200, 599),
  check: aFunction,
  consumes: aListOf("'json', 'form', 'text' or multipart()", (kind) =>
    typeof kind === 'string' ? Object.hasOwn(READERS, kind) : isRecord(kind) && 'read' in kind,
  ),
  roles: aListOf('strings', aString.accepts),
  anonymous: aBoolean,
  throws: aList,
  summary: aString,
  tags: aList,
  ...SETTINGS,
};

export function checked(kind: 'the settings' | 'the contract', given: object): Options {
  checkOptions(kind, given, kind === 'the settings' ? SETTINGS : CONTRACT);
  return given;
}
