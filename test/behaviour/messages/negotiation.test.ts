import { createApi } from 'lambda-gate';
import * as entry from 'lambda-gate/locales';
import { invoke } from 'lambda-gate/testing';
import { describe, expect, test } from 'vitest';

const { defineLocale, ...languages } = entry;
const { en, de, fr, ja, pt, zhCN, zhTW } = languages;
describe('Accept-Language', () => {
  const pick = async (locales, header) => {
    const handler = createApi({ locales })({}, ({ locale }) => locale);
    const { status, body } = await invoke(handler, { headers: { 'Accept-Language': header } });
    expect(status).toBe(200);
    return body.data;
  };

  test.each([
    ['no header gets the first', undefined, 'en'],
    ['an empty header gets the first', '', 'en'],
    ['a tag gets its language', 'de', 'de'],
    ['case does not matter', 'ZH-tw', 'zh-TW'],
    ['a language that is not on offer gets the first', 'it', 'en'],
    ['a language that is not on offer is passed over', 'it, fr;q=0.2', 'fr'],
    ['a longer name is another language', 'den', 'en'],
    ['the highest weight wins', 'de;q=0.5, ja;q=0.9, fr;q=0.7', 'ja'],
    ['no weight is the highest', 'de;q=0.999, fr', 'fr'],
    ['the earlier of two equals wins', 'fr, de', 'fr'],
    ['spaces and a capital Q are fine', ' de ; q=0.1 ,\tja ; Q=0.2 ', 'ja'],
    ['a repeated header is one list', ['de;q=0.1', 'fr;q=0.2'], 'fr'],
    ['a region gets its language', 'pt-BR', 'pt'],
    ['a region outweighs a lighter exact tag', 'de-CH, en;q=0.8', 'de'],
    ["Java's underscore is read as a hyphen", 'zh_TW', 'zh-TW'],
    ['bare Chinese is simplified', 'zh', 'zh-CN'],
    ['Singapore is simplified', 'zh-SG', 'zh-CN'],
    ['Hong Kong is traditional', 'zh-HK', 'zh-TW'],
    ['Macau is traditional', 'zh-MO', 'zh-TW'],
    ['a traditional script outweighs the region', 'zh-Hant-CN', 'zh-TW'],
    ['a simplified script outweighs the region', 'zh-Hans-HK', 'zh-CN'],
    ['a star gets the first', '*', 'en'],
    ['a weight of 0 is never chosen', 'de;q=0', 'en'],
    ['a weight of 0 loses to any other', 'de;q=0.000, fr;q=0.001', 'fr'],
    ['a star passes over a refused language', 'en;q=0, *', 'zh-TW'],
    ['a star stands only for what is not named', 'en;q=0.1, zh;q=0.1, *;q=0.5', 'de'],
    ['a refused tag is not reached through its language', 'zh, zh-CN;q=0', 'zh-TW'],
    ['a tag outweighs the refusal of its language', 'zh;q=0, zh-CN', 'zh-CN'],
    ['refusing a region leaves the language', 'de-AT;q=0, de', 'de'],
    ['refusing everything gets the first', '*;q=0', 'en'],
    ['punctuation falls back', ';;,=,;q=', 'en'],
    ['a weight that is no number is passed over', 'de;q=high, ja;q=1.2.3, fr;q=0.1', 'fr'],
    ['a weight out of range is passed over', 'de;q=2, ja;q=-1, fr;q=0.1', 'fr'],
    ["the names of Object's members fall back", '__proto__, constructor', 'en'],
    ['a very long entry is passed over', `${'a-'.repeat(50_000)}, de`, 'de'],
    ['a weight far into the header still counts', `${' '.repeat(498)}de;q=0`, 'en'],
  ])('%s', async (_, header, tag) => {
    expect(await pick([en, zhTW, zhCN, de, fr, ja, pt], header)).toBe(tag);
  });

  test.each([
    ['the fallback need not be English', [zhCN, en], 'it', 'zh-CN'],
    ['the other script is better than another language', [en, zhCN], 'zh-HK', 'zh-CN'],
    ['an exact region wins', [pt, { ...pt, tag: 'pt-PT' }], 'pt-PT', 'pt-PT'],
    ['the bare language is nearer than another region', [{ ...pt, tag: 'pt-PT' }, pt], 'pt-BR', 'pt'],
    ['a new language is a base with another tag', [en, defineLocale({ ...en, tag: 'it' }, {})], 'it-CH', 'it'],
    ['one locale is always the one', [de], 'fr', 'de'],
    ['with no locales, it is English', undefined, 'de', 'en'],
  ])('%s', async (_, locales, header, tag) => {
    expect(await pick(locales, header)).toBe(tag);
  });
});
