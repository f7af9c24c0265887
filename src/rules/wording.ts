// A rule brings its own words along on its issue, so that a function with no such rule need not hold this code.

import { isRecord } from '../basics/values.ts';
import { en } from '../messages/en.ts';
import { asJson, type OwnWording } from '../messages/errors.ts';
import { lookUp, type Params, templateOf } from '../messages/templates.ts';

export function wordingOf(name: string, template: string, params: Params): { '~wording': OwnWording } {
  return {
    '~wording': {
      params: Object.keys(params).length > 0 ? (shown(params) as Params) : undefined,
      // A rule can be translated under its name, unless that name is valibot's.
      template: (locale, all) =>
        (lookUp(en, name) === undefined ? lookUp(locale, name) : undefined) ?? templateOf(template, locale, all),
    },
  };
}

/** A parameter may be a client or a repository, whose insides are nobody's business. */
function shown(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(shown);
  if (value instanceof RegExp) return String(value);
  if (!isRecord(value) || value instanceof Date) return asJson(value);
  if (value.constructor !== Object) return undefined;
  const data = Object.entries(value).filter(([, item]) => typeof item !== 'function');
  return Object.fromEntries(data.map(([key, item]) => [key, shown(item)]));
}
