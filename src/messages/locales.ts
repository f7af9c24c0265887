import { mistake } from '../basics/mistake.ts';
import { isRecord } from '../basics/values.ts';
import type { Locale } from './en.ts';

/**
 * A locale with more messages, or other ones. For a new language, give a base of your own: `{ ...en, tag: 'it' }`.
 *
 * @example
 * const english = defineLocale(en, { 'user.name.required': 'Tell us your name', email: 'does not look right' });
 */
export function defineLocale(base: Locale, messages: Record<string, string>): Locale {
  if (
    !isRecord(base?.messages) ||
    !isRecord(messages) ||
    Object.values(messages).some((text) => typeof text !== 'string')
  ) {
    throw mistake('defineLocale takes a locale and a flat object of strings: defineLocale(en, { "user.name": "…" }).');
  }
  return { tag: base.tag, messages: { ...base.messages, ...messages }, '~picker': negotiator };
}

/** Makes the function that picks a locale for an `Accept-Language` header. The first locale fills the others' gaps. */
function negotiator(offered: readonly Locale[]): (header: string | undefined) => Locale {
  const locales = offered.map(({ tag, messages }) => ({
    tag,
    messages: { ...offered[0]?.messages, ...messages },
    '~mark': markerOf(tag),
  }));
  const tags = locales.map(({ tag }) => tag.toLowerCase().replaceAll('_', '-'));
  const names = (tag: string, { range }: Wish): boolean => `${tag}-`.startsWith(`${range}-`);

  return (header) => {
    if (!header || locales.length === 1) return locales[0] as Locale;
    const wishes = wishesIn(header);
    const refusals = wishes.filter(({ weight }) => weight === 0);
    let best = { index: 0, weight: 0 };
    for (const { range, weight } of wishes) {
      if (weight <= best.weight) continue;
      // As in RFC 9110, `*` stands for the languages that no other range names, and a weight of 0 means "not this one".
      const others = range === '*' ? wishes : refusals;
      const open = tags.map((tag) => (tag !== range && others.some((other) => names(tag, other)) ? undefined : tag));
      const index = range === '*' ? open.findIndex(Boolean) : nearest(open, range);
      if (index >= 0) best = { index, weight };
    }
    return locales[best.index] as Locale;
  };
}

function markerOf(tag: string): NonNullable<Locale['~mark']> {
  return (headers) => {
    const vary = Object.keys(headers).find((name) => name.toLowerCase() === 'vary');
    headers['Content-Language'] = tag;
    headers[vary ?? 'Vary'] = vary ? `${headers[vary]}, Accept-Language` : 'Accept-Language';
  };
}

interface Wish {
  range: string;
  weight: number;
}

/** An entry that cannot be read is left out. No real client lists more than a few. */
function wishesIn(header: string): Wish[] {
  return header.split(',', 32).flatMap((entry) => {
    const [, range, q = '1'] = /^([\w*-]{1,35})\s*(?:;\s*q\s*=\s*([\d.]+))?$/.exec(entry.trim().toLowerCase()) ?? [];
    return range && Number(q) <= 1 ? { range: range.replaceAll('_', '-'), weight: Number(q) } : [];
  });
}

/** The same tag, else the language with no region, else the same language in the same script, else in any. */
function nearest(tags: (string | undefined)[], range: string): number {
  const language = (tag: string): string | undefined => tag.split('-')[0];
  const isTraditional = (tag: string): boolean => /^zh-(hant|tw|hk|mo)/.test(tag);
  const kin = tags.filter((tag): tag is string => tag !== undefined && language(tag) === language(range));
  const alike = kin.filter((tag) => isTraditional(tag) === isTraditional(range));
  const found = kin.find((tag) => tag === range) ?? alike.find((tag) => tag === language(range)) ?? alike[0] ?? kin[0];
  return found === undefined ? -1 : tags.indexOf(found);
}
