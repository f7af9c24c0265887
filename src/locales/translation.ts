// What a language has to say, with each sentence written once, and how that becomes a message for every key.
import type { CoreKey, Locale } from '../messages/en.ts';
import { defineLocale } from '../messages/locales.ts';
import type { RuleKey } from '../rules/messages.ts';

type Key = CoreKey | RuleKey;

/** The keys that say the same as another. */
const SYNONYMS = {
  required: ['non_optional', 'required_if'],
  type: ['function', 'instance', 'map', 'nan', 'promise', 'set', 'symbol'],
  string: ['to_string'],
  number: ['to_number'],
  boolean: ['parse_boolean'],
  bigint: ['to_bigint'],
  date: ['to_date'],
  object: ['loose_object', 'strict_object', 'object_with_rest', 'record'],
  array: ['tuple', 'loose_tuple', 'strict_tuple', 'tuple_with_rest'],
  picklist: ['enum', 'union', 'variant', 'values'],
  literal: ['value'],
  file: ['blob'],
  never: ['undefined', 'void'],
  non_nullable: ['non_nullish'],
  check: ['custom', 'check_items', 'partial_check', 'raw_check', 'raw_transform', 'guard', 'intersect'],
  parse_json: ['stringify_json'],
  email: ['rfc_email'],
} as const satisfies { [K in Key]?: readonly Key[] };

/** What each family of counting rules counts. */
const UNITS = {
  length: 'character',
  code_points: 'character',
  graphemes: 'character',
  items: 'item',
  bytes: 'byte',
  words: 'word',
  entries: 'entry',
} as const;

/** For each member of a family: what its key starts with, and the parameter that holds its number. */
const BOUNDS = { exactly: ['', 'count'], min: ['min_', 'min'], max: ['max_', 'max'], not: ['not_', 'count'] } as const;

type Members<T> = T[keyof T];
type Derived = Members<typeof SYNONYMS>[number] | `${Members<typeof BOUNDS>[0]}${keyof typeof UNITS}`;

export interface Translation {
  tag: string;
  /** Sentences around `{amount}`, which stands for one of the units. */
  bounds: Record<keyof typeof BOUNDS, string>;
  /** Each with `{n}` for its number. */
  units: Record<Members<typeof UNITS>, string>;
  messages: Record<Exclude<Key, Derived>, string>;
}

export function localeOf({ tag, bounds, units, messages: written }: Translation): Locale {
  const messages: Record<string, string> = { ...written };
  for (const [key, synonyms] of entriesOf(SYNONYMS)) {
    for (const synonym of synonyms) messages[synonym] = written[key];
  }
  for (const [family, unit] of entriesOf(UNITS)) {
    for (const [bound, [prefix, param]] of entriesOf(BOUNDS)) {
      messages[prefix + family] = bounds[bound].replace('{amount}', units[unit].replaceAll('{n', `{${param}`));
    }
  }
  return defineLocale({ tag, messages }, {});
}

/** `Object.entries` forgets the keys' type, since an object may have more. These tables do not. */
function entriesOf<T extends object>(table: T): [keyof T, Members<T>][] {
  return Object.entries(table) as [keyof T, Members<T>][];
}
