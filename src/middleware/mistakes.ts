// Refuses ill-formed settings and contracts when a handler is defined.
import { READERS } from '../http/body.ts';
import type { EnvelopeOptions } from '../http/envelope.ts';
import { DEFAULT_LIMITS } from '../http/limits.ts';
import { PARTS } from '../messages/errors.ts';
import { BUILT_IN_CODES } from '../problems/builtin.ts';
import { aLogger } from '../problems/log.ts';
import {
  aBoolean,
  aCode,
  aCount,
  aFunction,
  aList,
  anObject,
  aSchema,
  aStatus,
  aString,
  checkOptions,
  isRecord,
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

const SETTINGS: OptionTable = {
  groups: someGroups,
  failFast: aFailFast,
  envelope: [(value: unknown) => /^(boolean|object)$/.test(typeof value), 'a boolean or an object'],
  errorFormat: [
    (value: string) => aFunction[0](value) || /^(problem|envelope)$/.test(value),
    "'problem', 'envelope' or a function",
  ],
  handleErrors: aBoolean,
  typeBase: aString,
  validationStatus: aStatus(400, 499),
  codes: anObject,
  mapError: aFunction,
  locales: listOf((locale) => Object(locale)['~picker'], 'locales from /locales'),
  blankAsAbsent: aBoolean,
  auth: [(value: unknown) => value === false || aFunction[0](value), 'a function or false'],
  limits: anObject,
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
  const { limits, codes, envelope } = given as Options;
  if (limits) checkLimits(limits);
  if (codes) checkCodes(codes);
  if (typeof envelope === 'object') checkEnvelope(envelope);
  return given;
}

function checkCodes(codes: object): void {
  checkOptions('codes', codes, tableOf([...Object.keys(BUILT_IN_CODES), ...Object.keys(codes).filter(Number)], aCode));
}

function checkEnvelope(envelope: EnvelopeOptions): void {
  checkOptions('envelope', envelope, {
    code: aCode,
    message: aString,
    keys: anObject,
    extra: aFunction,
    rewrap: aBoolean,
  });
  checkOptions('envelope.keys', envelope.keys ?? {}, tableOf(['code', 'message', 'data'], aString));
}

export function checkLimits(limits: Options['limits'] = {}): void {
  checkOptions('limits', limits, tableOf(Object.keys(DEFAULT_LIMITS), aCount));
}
