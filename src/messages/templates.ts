import { en, type Locale } from './en.ts';

export type Params = Record<string, unknown>;

/**
 * Fills `{name}`, and `{name:one|many}` by whether the value is 1 or `true`. It takes one pass, so a placeholder or a `$&` in a
 * value stays text. A name with no value stays as it is.
 */
export function fill(template: string, params: Params = {}): string {
  if (!template.includes('{')) return template;
  return template.replace(/\{(\w+)(?::([^{}|]*)\|([^{}]*))?\}/g, (whole, name: string, one?: string, many?: string) => {
    if (!Object.hasOwn(params, name)) return whole;
    const value = params[name];
    if (one !== undefined) return (value === 1 || value === true ? one : many) as string;
    return Array.isArray(value) ? value.map(show).join(', ') : show(value);
  });
}

function show(value: unknown): string {
  return String(value instanceof Date ? value.toJSON() : value);
}

export function lookUp(locale: Locale, key: string): string | undefined {
  if (Object.hasOwn(locale.messages, key)) return locale.messages[key];
  return locale === en ? undefined : lookUp(en, key);
}

/** The key in a text that is written as `'{user.name.required}'`. */
export function keyIn(text: string): string | undefined {
  return text[0] === '{' ? /^\{([\w.-]+)\}$/.exec(text)?.[1] : undefined;
}

/** A template of the user's, or what it is a key for. `undefined` if no locale has that key. */
export function templateOf(text: string, locale: Locale, params: Params): string | undefined {
  const key = keyIn(text);
  return key === undefined ? text : (lookUp(locale, key) ?? (Object.hasOwn(params, key) ? text : undefined));
}
