import { en, type Locale } from './en.ts';

export type Params = Record<string, unknown>;

/**
 * Fills `{name}`, and `{name:one|many}` by whether the value is 1 or `true`. It takes one pass, so a placeholder or a `$&` in a
 * value stays text. A name with no value stays as it is.
 */
export function fill(template: string, params: Params = {}): string {
  let text = '';
  let done = 0;
  for (let open = template.indexOf('{'); open >= 0; open = template.indexOf('{', open + 1)) {
    const close = template.indexOf('}', open);
    const inside = template.slice(open + 1, close);
    const colon = inside.indexOf(':');
    const name = colon < 0 ? inside : inside.slice(0, colon);
    if (close < 0 || open < done || !Object.hasOwn(params, name)) continue;
    const value = params[name];
    const shown = colon < 0 ? show(value) : inside.slice(colon + 1).split('|')[value === 1 || value === true ? 0 : 1];
    text += template.slice(done, open) + (shown ?? '');
    done = close + 1;
  }
  return text + template.slice(done);
}

function show(value: unknown): string {
  if (Array.isArray(value)) return value.map(show).join(', ');
  return String(value instanceof Date ? value.toJSON() : value);
}

export function lookUp(locale: Locale, key: string): string | undefined {
  const message = locale.messages[key];
  if (typeof message === 'string') return message;
  return locale === en ? undefined : lookUp(en, key);
}

/** The key in a text that is written as `'{user.name.required}'`. */
export function keyIn(text: string): string | undefined {
  return /^\{([\w.-]+)\}$/.exec(text)?.[1];
}

/** A template of the user's, or what it is a key for. `undefined` if no locale has that key. */
export function templateOf(text: string, locale: Locale, params: Params): string | undefined {
  const key = keyIn(text);
  return key === undefined ? text : (lookUp(locale, key) ?? (Object.hasOwn(params, key) ? text : undefined));
}

/** A copy that JSON can hold. */
export function asJson(value: unknown): unknown {
  if (typeof value === 'bigint') return String(value);
  if (value instanceof Date) return value.toJSON();
  return Array.isArray(value) ? value.map(asJson) : value;
}
