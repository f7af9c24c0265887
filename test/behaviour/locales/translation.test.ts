import { validate } from 'lambda-gate';
import * as entry from 'lambda-gate/locales';
import { password } from 'lambda-gate/rules';
import * as v from 'valibot';
import { describe, expect, test } from 'vitest';

const { defineLocale, ...languages } = entry;
const { en, de, ja, zhCN } = languages;
const translations = Object.values(languages).filter((locale) => locale !== en);

const namesIn = (text) => [...new Set([...text.matchAll(/\{(\w+)[:}]/g)].map(([, name]) => name))].sort();
const shownIn = (text) => [...text.matchAll(/\{\w+\}/g)].map(String).sort();

describe('the catalogues', () => {
  test('are the eight languages, each under its tag', () => {
    const tags = Object.fromEntries(Object.entries(languages).map(([name, { tag }]) => [name, tag]));
    expect(tags).toEqual({ en: 'en', zhCN: 'zh-CN', zhTW: 'zh-TW', ja: 'ja', de: 'de', es: 'es', fr: 'fr', pt: 'pt' });
  });

  describe.each(translations)('$tag', ({ messages }) => {
    test('has the keys that English has, and no other', () => {
      expect(Object.keys(messages).sort()).toEqual(Object.keys(en.messages).sort());
    });

    test('keeps every placeholder, and adds none', () => {
      const placeholdersOf = (catalogue) =>
        Object.fromEntries(Object.entries(catalogue).map(([key, text]) => [key, [namesIn(text), shownIn(text)]]));
      expect(placeholdersOf(messages)).toEqual(placeholdersOf(en.messages));
    });

    test('has no brace outside a placeholder', () => {
      const isBroken = (text) => /[{}]/.test(text.replace(/\{\w+(:[^{}|]*\|[^{}|]*)?\}/g, ''));
      expect(Object.values(messages).filter(isBroken)).toEqual([]);
    });

    test('leaves nothing empty or in English', () => {
      expect(Object.keys(messages).filter((key) => !messages[key] || messages[key] === en.messages[key])).toEqual([]);
    });

    test('names the formats and settings that English names', () => {
      const LITERAL = /YYYY[\w:-]+|hh:mm(:ss)?|#RRGGBB|limits\.\w+|binaryMediaTypes|Content-\w+|UTF-8|\d{16}/g;
      const lost = Object.entries(en.messages).flatMap(([key, text]) =>
        (text.match(LITERAL) ?? []).filter((literal) => !messages[key].includes(literal)),
      );
      expect(lost).toEqual([]);
    });
  });

  test.each([
    [en, 1, 'must have at least 1 item'],
    [en, 2, 'must have at least 2 items'],
    [de, 1, 'muss mindestens 1 Element enthalten'],
    [de, 2, 'muss mindestens 2 Elemente enthalten'],
    [zhCN, 2, '至少要有 2 个元素'],
    [ja, 2, '2件以上にしてください'],
  ])('$0.tag counts $1 in the right number', (locale, min, message) => {
    expect(validate(v.pipe(v.array(v.string()), v.minLength(min)), [], { locale }).errors[0].message).toBe(message);
  });

  test.each([
    [en, 'must have at least 8 characters, an upper-case letter, a digit'],
    [de, 'muss mindestens 8 Zeichen, einen Großbuchstaben, eine Ziffer enthalten'],
    [ja, '大文字を含み、数字を含み、8文字以上になるようにしてください'],
  ])('$0.tag names only what a password is asked for', (locale, message) => {
    const schema = v.pipe(v.string(), password({ upper: true, digit: true }));
    expect(validate(schema, '', { locale }).errors[0].message).toBe(message);
  });
});
