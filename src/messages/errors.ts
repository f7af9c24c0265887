// Turns validation's failures into the errors that a client reads. No received value is ever looked at but for its type.
import { NO_MESSAGE, ruleOf } from '../schema/checks.ts';
import { coreOf, is, type Schema, valuesOf } from '../schema/form.ts';
import type { Issue, Key, Path } from '../schema/types.ts';
import type { Failure } from '../validation/outcome.ts';
import type { SubjectFailure } from '../validation/run.ts';
import type { Locale } from './en.ts';
import { nameIn, titleAt } from './label.ts';
import { asJson, fill, keyIn, lookUp, type Params, templateOf } from './templates.ts';

export const PARTS = ['path', 'query', 'headers', 'cookies', 'body'] as const;
export type Part = (typeof PARTS)[number];

/** One entry in a problem's list: a field, and the rule that it broke. */
export interface FieldError {
  /** The part of the request. Missing for a value that was validated below the handler. */
  in?: Part;
  /** Such as `teachers[0].name`; empty for the whole value. */
  field: string;
  /** For the body: a JSON Pointer as a URI fragment, such as `#/teachers/0/name`. */
  pointer?: string;
  /** valibot's issue type, or `required`, `type`, `not_allowed` or `unknown_key`. */
  rule: string;
  message: string;
  /** What the rule was given, such as `{ max: 100 }`. */
  params?: Record<string, unknown>;
}

/** What the first key of a failure's path names: a part of a request, or the first key of its field. */
export type Root = 'part' | 'key' | 'nothing';

/** The schemas whose errors have a rule of their own name. For any other, the rule is `type`. */
const NAMED_AS_RULE = /^(picklist|enum|literal|union|variant|intersect|custom|never|non_\w+)$/;

export function describe(failure: SubjectFailure, locale: Locale, root: Root): FieldError {
  const { reason } = failure;
  const keys = failure.path.slice(1);
  const path = shorten(root === 'key' ? failure.path : keys);
  const field = fieldOf(path);
  const error: Partial<FieldError> = root === 'part' ? { in: failure.path[0] as Part, field } : { field };
  if (error.in === 'body') error.pointer = pointerOf(path);
  error.rule = ruleNameOf(failure);

  const all = reason && reason !== 'unreadable' && reason !== 'joined' ? undefined : paramsOf(failure);
  // What a header, a cookie or a lone literal must be may be a secret. A bound on its size is none.
  const isCredential = error.in === 'headers' || error.in === 'cookies';
  const isLone = failure.issue.type === 'literal';
  const secrets =
    all && (isCredential || isLone) ? Object.keys(all).filter((key) => !/^(min|max|count)/.test(key)) : [];
  const values: Params = { field, ...all };
  const { text, isFinal } = messageOf(failure, locale, values);
  const mayTell = isFinal
    ? isCredential && failure.step.type === 'standard' && !TELLS_NO_VALUE.test(error.rule)
    : secrets.some((key) => text.includes(`{${key}`));
  if (!isFinal && text.includes('{label')) {
    const title = titleAt(failure.schema, keys, failure.step);
    values.label ??= (title && templateOf(title, locale, {})) || nameIn(path);
  }
  error.message = mayTell ? (lookUp(locale, 'check') as string) : isFinal ? text : fill(text, values);
  if (all && secrets.length === 0) error.params = all;
  return error as FieldError;
}

/** The rules of zod and ArkType whose messages name a type or a size, or are the user's own. */
const TELLS_NO_VALUE = /^(invalid_type|too_\w+|custom|predicate|m(in|ax)(Length)?)$/;

function ruleNameOf({ issue, reason }: Failure): string {
  if (reason === 'repeated' || reason === 'unreadable' || reason === 'unsafe_integer' || reason === 'no_offset')
    return 'type';
  if (reason && reason !== 'joined') return reason;
  return issue.kind === 'schema' && !NAMED_AS_RULE.test(issue.type) ? 'type' : issue.type;
}

/** A template, unless it `isFinal`. */
function messageOf({ issue, step, reason }: Failure, locale: Locale, params: Params): { text: string; isFinal?: true } {
  const own = issue.message;
  if (own !== NO_MESSAGE && typeof own === 'string' && reason !== 'not_allowed') {
    const key = keyIn(own);
    // What a message function returns may quote the input, so it is final.
    if (own !== step.message && (typeof step.message === 'function' || !key)) return { text: own, isFinal: true };
    const template = key && !Object.hasOwn(params, key) ? lookUp(locale, key) : own;
    if (template !== undefined) return { text: template };
  }
  return { text: defaultTemplate(issue, reason, locale, params) };
}

function defaultTemplate(issue: Issue, reason: Failure['reason'], locale: Locale, params: Params): string {
  const { kind } = issue;
  const rule = ruleOf(issue);
  if (reason && reason !== 'unreadable') return lookUp(locale, reason) as string;
  const template = rule ? rule.templateIn(locale, params) : lookUp(locale, messageKeyOf(issue, locale));
  return template ?? (lookUp(locale, kind === 'schema' ? 'type' : 'check') as string);
}

function messageKeyOf({ kind, type, input, expected }: Issue, locale: Locale): string {
  // In Chinese, "must be a string" for a `null` reads as a translation, and so does a list of types by their English names.
  if (kind === 'schema' && locale.tag.startsWith('zh')) {
    if (input === null && !/^(never|undefined|void)$/.test(type)) return 'non_nullable';
    if (type === 'union' && /[a-z]/i.test(String(expected).replace(/".*?"|true|false|null|undefined/g, '')))
      return 'type';
  }
  return Array.isArray(input) ? type.replace(/^(\w{3}_)?length$/, '$1items') : type;
}

function paramsOf(failure: Failure): Params | undefined {
  const { type, kind, requirement } = failure.issue;
  const rule = ruleOf(failure.issue);
  if (rule) return rule.shownParams();
  if (kind === 'schema') {
    if (type === 'literal') return { value: optionsOf(failure)[0] };
    return /^(picklist|enum|union|variant)$/.test(type) ? { options: optionsOf(failure) } : undefined;
  }
  if (requirement instanceof RegExp) return type === 'regex' ? { pattern: requirement.source } : undefined;
  if (requirement === undefined || typeof requirement === 'function') return undefined;
  return { [paramName(type)]: asJson(requirement) };
}

function paramName(type: string): string {
  if (type.startsWith('min_')) return 'min';
  if (type.startsWith('max_')) return 'max';
  if (/values$|^mime/.test(type)) return 'options';
  return /value|with|cludes|_of/.test(type) ? 'value' : 'count';
}

function optionsOf({ issue, step }: Failure): unknown[] {
  const namesOf = (outer: Schema): readonly unknown[] => {
    const schema = coreOf(outer);
    if (is(schema, 'union', 'variant')) return schema.options.flatMap(namesOf);
    return valuesOf(schema) ?? [String(schema.expects).toLowerCase()];
  };
  // From deep inside a wrapper, only the issue's own words are at hand.
  if (step.kind !== 'schema' || step.type !== issue.type || issue.path) {
    return String(issue.expected).replace(/[()"]/g, '').split(' | ');
  }
  return [...new Set(namesOf(step))].map(asJson);
}

/** Keys come from the client, so each is cut to this many characters, and a path ends after about that many. */
const MAX_KEY = 100;
const MAX_PATH = 2000;

function shorten(path: Path): Key[] {
  let length = 0;
  const short: Key[] = [];
  for (const key of path) {
    const shown = typeof key === 'string' ? key.slice(0, MAX_KEY).toWellFormed() : key;
    length += typeof shown === 'string' ? shown.length : 1;
    if (length > MAX_PATH) break;
    short.push(shown);
  }
  return short;
}

export function fieldOf(path: Path): string {
  return path.reduce<string>(
    (field, key, at) => (typeof key === 'number' ? `${field}[${key}]` : at ? `${field}.${key}` : key),
    '',
  );
}

export function pointerOf(path: Path): string {
  const escaped = (key: string): string =>
    /^\w*$/.test(key) ? key : encodeURIComponent(key.replaceAll('~', '~0').replaceAll('/', '~1'));
  return path.reduce<string>((pointer, key) => `${pointer}/${typeof key === 'number' ? key : escaped(key)}`, '#');
}

/** An error that a program reports by hand, from `check` or in a `ValidationError`. */
export type ReportedError = Pick<FieldError, 'field' | 'message'> & Partial<FieldError>;

export function complete(error: ReportedError, locale: Locale): FieldError {
  const { field, message, params, rule = 'check' } = error;
  const path = field
    .toWellFormed()
    .split(/[.[\]]+/)
    .filter(Boolean);
  const pointer = error.pointer ?? (error.in === 'body' ? pointerOf(path) : undefined);
  // The program may have put the client's text into the message, so only a key is filled.
  const key = keyIn(message);
  const text =
    key === undefined
      ? message
      : fill(lookUp(locale, key) ?? (lookUp(locale, 'check') as string), {
          field,
          label: nameIn(path.filter((each) => !/^\d+$/.test(each))),
          ...params,
        });
  return {
    ...(error.in && { in: error.in }),
    field,
    ...(pointer && { pointer }),
    rule,
    message: text,
    ...(params && { params }),
  };
}
