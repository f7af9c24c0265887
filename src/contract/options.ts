// The one table of options: what each takes, its default, and how a later value merges with an inherited one.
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
import type { Envelope, EnvelopeOptions } from '../http/envelope.ts';
import { DEFAULT_LIMITS, type Limits } from '../http/limits.ts';
import { BUILT_IN_CODES } from '../problems/builtin.ts';
import { aLogger } from '../problems/log.ts';
import { aSchema } from '../schema/option.ts';
import { aFailFast } from '../validation/run.ts';
import type { GivenOptions, Settings } from './settings.ts';

type Defaulted =
  | 'anonymous'
  | 'blankAsAbsent'
  | 'codes'
  | 'consumes'
  | 'errorFormat'
  | 'failFast'
  | 'handleErrors'
  | 'status'
  | 'throws'
  | 'typeBase'
  | 'use'
  | 'validationStatus';

/** Options over their defaults. */
export type Options = Omit<GivenOptions, Defaulted | 'envelope' | 'limits'> & {
  [K in Defaulted]-?: NonNullable<GivenOptions[K]>;
} & { envelope: Envelope; limits: Limits };

type Name = keyof GivenOptions;

interface Row<K extends Name> {
  takes: OptionCheck;
  default?: Options[K];
  /** Without this, a later value replaces the inherited one. */
  merge?(inherited: Options[K], own: NonNullable<GivenOptions[K]>): Options[K];
}

type Rows<TNames extends Name> = { [K in TNames]: Row<K> };

const someGroups: OptionCheck = {
  accepts: (value) => isRecord(value) && '~resolve' in value,
  wanted: 'the result of defineGroups',
};

const aGroup: OptionCheck = {
  accepts: (value) => [value].flat().every(aString.accepts),
  wanted: "a group's name, or a list of them",
};

const envelopeMembers = anObjectOf('envelope', {
  code: aCode,
  message: aString,
  keys: anObjectOf('envelope.keys', allOf(['code', 'message', 'data'], aString)),
  extra: aFunction,
  rewrap: aBoolean,
});

const anEnvelope: OptionCheck = {
  accepts: (value) => (isRecord(value) ? envelopeMembers : aBoolean).accepts(value),
  wanted: 'a boolean or an object',
};

const anErrorFormat: OptionCheck = {
  accepts: (value) => value === 'problem' || value === 'envelope' || typeof value === 'function',
  wanted: "'problem', 'envelope' or a function",
};

/** A code is set for a built-in problem's type, or for a status. */
const someCodes: OptionCheck = {
  accepts(codes) {
    if (!isRecord(codes)) return false;
    const statuses = Object.keys(codes).filter(Number);
    return anObjectOf('codes', allOf([...Object.keys(BUILT_IN_CODES), ...statuses], aCode)).accepts(codes);
  },
  wanted: 'an object',
};

const someLocales = aListOf(
  'locales from /locales',
  (locale) => isRecord(locale) && typeof locale.tag === 'string' && isRecord(locale.messages),
);

const someBodyKinds = aListOf("'json', 'form', 'text' or multipart()", (kind) =>
  typeof kind === 'string' ? Object.hasOwn(READERS, kind) : isRecord(kind) && typeof kind.read === 'function',
);

function orFalse({ accepts, wanted }: OptionCheck): OptionCheck {
  return { accepts: (value) => value === false || accepts(value), wanted: `${wanted} or false` };
}

/** What `createApi`, `api.extend` and a contract all take. */
const SETTINGS: Rows<keyof Settings> = {
  groups: { takes: someGroups },
  failFast: { takes: aFailFast, default: false },
  envelope: {
    takes: anEnvelope,
    default: { enabled: true, code: 0, message: 'OK', keys: { code: 'code', message: 'message', data: 'data' } },
    merge: mergeEnvelope,
  },
  errorFormat: { takes: anErrorFormat, default: 'problem' },
  handleErrors: { takes: aBoolean, default: true },
  typeBase: { takes: aString, default: '/problems/' },
  validationStatus: { takes: aStatus(400, 499), default: 400 },
  codes: { takes: someCodes, default: {}, merge: mergeByKey },
  mapError: { takes: aFunction },
  locales: { takes: someLocales },
  blankAsAbsent: { takes: aBoolean, default: false },
  auth: { takes: orFalse(aFunction) },
  limits: {
    takes: anObjectOf('limits', allOf(Object.keys(DEFAULT_LIMITS), aCount)),
    default: DEFAULT_LIMITS,
    merge: mergeByKey,
  },
  logger: { takes: aLogger },
  onProblem: { takes: aFunction },
  use: { takes: aList, default: [], merge: (inherited, own) => [...inherited, ...own] },
};

/** What only a contract takes. */
const TERMS: Rows<Exclude<Name, keyof Settings>> = {
  route: { takes: aString },
  path: { takes: aSchema },
  query: { takes: aSchema },
  headers: { takes: aSchema },
  cookies: { takes: aSchema },
  body: { takes: aSchema },
  response: { takes: aSchema },
  group: { takes: aGroup },
  status: { takes: aStatus(200, 599), default: 200 },
  check: { takes: aFunction },
  consumes: { takes: someBodyKinds, default: ['json'] },
  roles: { takes: aListOf('strings', aString.accepts) },
  anonymous: { takes: aBoolean, default: false },
  throws: { takes: aList, default: [] },
  summary: { takes: aString },
  tags: { takes: aList },
};

/** The rows without the type that each has of its own, for the code that treats them all alike. */
interface AnyRow {
  takes: OptionCheck;
  default?: unknown;
  merge?(inherited: unknown, own: unknown): unknown;
}

const ROWS: Record<string, AnyRow> = { ...TERMS, ...SETTINGS };

export const SETTING_NAMES = Object.keys(SETTINGS);

/** The checks of some options, or of all. */
export function checksOf(names: readonly string[] = Object.keys(ROWS)): OptionTable {
  const rows = Object.entries(ROWS).filter(([name]) => names.includes(name));
  return Object.fromEntries(rows.map(([name, row]) => [name, row.takes]));
}

// `Rows` holds each default to its option's type.
export const DEFAULTS = Object.fromEntries(Object.entries(ROWS).map(([name, row]) => [name, row.default])) as Options;

/** Checks the given options, and lays them over the inherited ones. */
export function withOptions(inherited: Options, given: object, where: string, checks: OptionTable): Options {
  checkOptions(where, given, checks);
  const merged: Options & Record<string, unknown> = { ...inherited };
  for (const [name, value] of Object.entries(given)) {
    const merge = ROWS[name]?.merge;
    if (value !== undefined) merged[name] = merge ? merge(merged[name], value) : value;
  }
  return merged;
}

export function withSettings(inherited: Options, settings: object): Options {
  return withOptions(inherited, settings, 'the settings', checksOf(SETTING_NAMES));
}

export function withContract(inherited: Options, contract: object): Options {
  return withOptions(inherited, contract, 'the contract', checksOf());
}

function mergeByKey<T extends object>(inherited: T, own: object = {}): T {
  const given = Object.entries(own).filter(([, value]) => value !== undefined);
  return { ...inherited, ...Object.fromEntries(given) };
}

/** An envelope keeps its shape while it is off, so that `true` can turn it on again. */
function mergeEnvelope(inherited: Envelope, own: boolean | EnvelopeOptions): Envelope {
  if (typeof own === 'boolean') return { ...inherited, enabled: own };
  return { ...mergeByKey(inherited, own), keys: mergeByKey(inherited.keys, own.keys), enabled: true };
}
