// Refuses ill-formed settings and contracts when a handler is defined.
import { READERS } from '../http/body.ts';
import { DEFAULT_LIMITS } from '../http/limits.ts';
import type { Locale } from '../messages/en.ts';
import { PARTS } from '../messages/errors.ts';
import { BUILT_IN_CODES } from '../problems/builtin.ts';
import { aLogger } from '../problems/log.ts';
import {
  aBoolean,
  aCode,
  aCount,
  aFunction,
  aList,
  aSchema,
  aStatus,
  aString,
  checkOptions,
  isRecord,
  membersOf,
  type OptionTable,
} from '../validation/mistake.ts';
import { aFailFast } from '../validation/run.ts';
import type { Options } from './options.ts';

function listOf(test: (item: unknown) => unknown, wanted: string): OptionTable[string] {
  return [(value: unknown) => Array.isArray(value) && value.length > 0 && value.every(test), `a list of ${wanted}`];
}

function tableOf(names: readonly string[], option: OptionTable[string]): OptionTable {
  return Object.fromEntries(names.map((name) => [name, option]));
}

export const someGroups = [
  (value: unknown) => isRecord(value) && '~resolve' in value,
  'the result of defineGroups',
] as const;
export const aGroup = [
  (value: unknown) => [value].flat().every(aString[0]),
  "a group's name, or a list of them",
] as const;

export const someLimits = membersOf('limits', tableOf(Object.keys(DEFAULT_LIMITS), aCount));

const ENVELOPE: OptionTable = {
  code: aCode,
  message: aString,
  keys: membersOf('envelope.keys', tableOf(['code', 'message', 'data'], aString)),
  extra: aFunction,
  rewrap: aBoolean,
};

/** A code is set for a built-in problem's type, or for a status. */
const someCodes = [
  (codes: unknown) =>
    isRecord(codes) &&
    checkOptions(
      'codes',
      codes,
      tableOf([...Object.keys(BUILT_IN_CODES), ...Object.keys(codes).filter(Number)], aCode),
    ),
  'an object',
] as const;

const SETTINGS: OptionTable = {
  groups: someGroups,
  failFast: aFailFast,
  envelope: [
    (value: unknown) => (isRecord(value) ? checkOptions('envelope', value, ENVELOPE) : aBoolean[0](value)),
    'a boolean or an object',
  ],
  errorFormat: [
    (value: unknown) => value === 'problem' || value === 'envelope' || aFunction[0](value),
    "'problem', 'envelope' or a function",
  ],
  handleErrors: aBoolean,
  typeBase: aString,
  validationStatus: aStatus(400, 499),
  codes: someCodes,
  mapError: aFunction,
  locales: listOf((locale) => (locale as Locale | null)?.['~picker'], 'locales from /locales'),
  blankAsAbsent: aBoolean,
  auth: [(value: unknown) => value === false || aFunction[0](value), 'a function or false'],
  limits: someLimits,
  logger: aLogger,
  onProblem: aFunction,
  use: aList,
};

const CONTRACT: OptionTable = {
  route: aString,
  ...tableOf([...PARTS, 'response'], aSchema),
  group: aGroup,
  status: aStatus(200, 599),
  check: aFunction,
  consumes: listOf(
    (kind) => (isRecord(kind) ? kind.read : Object.hasOwn(READERS, String(kind))),
    "'json', 'form', 'text' or multipart()",
  ),
  roles: listOf(aString[0], 'strings'),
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
