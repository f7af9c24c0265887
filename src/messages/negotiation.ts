// Picks a client's language, as RFC 9110 describes `Accept-Language`.
import type { Locale } from './en.ts';

export type PickLocale = (acceptLanguage: string | undefined) => Locale;

/** Makes the function that picks a locale for an `Accept-Language` header. The first locale fills the others' gaps. */
export function negotiator(offered: readonly Locale[]): PickLocale {
  const locales = offered.map(({ tag, messages }) => ({
    tag,
    messages: { ...offered[0]?.messages, ...messages },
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
