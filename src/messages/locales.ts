import { isRecord, mistake } from '../validation/mistake.ts';
import type { Locale } from './en.ts';

/**
 * A locale with more messages, or other ones. For a new language, give a base of your own: `{ ...en, tag: 'it' }`.
 *
 * @example
 * const english = defineLocale(en, { 'user.name.required': 'Tell us your name', email: 'does not look right' });
 */
export function defineLocale(base: Locale, messages: Record<string, string>): Locale {
  if (!isLocale(base) || !isRecord(messages) || Object.values(messages).some((text) => typeof text !== 'string')) {
    throw mistake('defineLocale takes a locale and a flat object of strings: defineLocale(en, { "user.name": "…" }).');
  }
  return { tag: base.tag, messages: { ...base.messages, ...messages } };
}

export function isLocale(value: unknown): value is Locale {
  return isRecord(value) && typeof value.tag === 'string' && isRecord(value.messages);
}

/** Makes the function that picks a locale for an `Accept-Language` header. The first locale fills the others' gaps. */
export function negotiator(offered: readonly Locale[]): (header: string | undefined) => Locale {
  const locales = offered.map(({ tag, messages }) => ({ tag, messages: { ...offered[0]?.messages, ...messages } }));
  const tags = locales.map(({ tag }) => tag.toLowerCase());

  return (header = '') => {
    let best = { index: 0, weight: 0 };
    for (const entry of header.slice(0, 500).toLowerCase().split(',')) {
      const [, range = '', q = '1'] = /^\s*([\w*-]+)\s*(?:;\s*q\s*=\s*([\d.]+)\s*)?$/.exec(entry) ?? [];
      const index = range === '*' ? 0 : nearest(tags, range);
      const weight = Number(q);
      if (index >= 0 && weight > best.weight && weight <= 1) best = { index, weight };
    }
    return locales[best.index] as Locale;
  };
}

/** The same tag, else the same language in the same script, else the same language. */
function nearest(tags: string[], range: string): number {
  const language = (tag: string): string | undefined => tag.split(/[-_]/)[0];
  const writing = (tag: string): string => `${language(tag)}${/^zh[-_](hant|tw|hk|mo)/.test(tag)}`;
  const found = [String, writing, language].map((view) => tags.findIndex((tag) => view(tag) === view(range)));
  return found.find((index) => index >= 0) ?? -1;
}
