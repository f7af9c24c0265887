import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { createApi, validate } from 'lambda-gate';
import * as entry from 'lambda-gate/locales';
import { password } from 'lambda-gate/rules';
import { invoke } from 'lambda-gate/testing';
import * as v from 'valibot';
import { describe, expect, test } from 'vitest';

const { defineLocale, ...languages } = entry;
const { en, de, fr, ja, pt, zhCN, zhTW } = languages;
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

describe("valibot's issue types", () => {
  const declarations = readFileSync(new URL('../../../node_modules/valibot/dist/index.d.mts', import.meta.url), 'utf8');
  const issueTypes = [
    ...declarations.matchAll(/interface \w+Issue\b[^{]* extends BaseIssue<[\s\S]*?readonly type: "(\w+)"/g),
  ]
    .map(([, type]) => type)
    .sort();

  const TEXT = 'zq ¤ 7319';
  const NUMBER = 7319.5;
  const no = () => false;
  const camel = (type) => type.replace(/_(\w)/g, (_, letter) => letter.toUpperCase());
  const piped = (action, value = TEXT) => [v.pipe(v.any(), action), value];
  const each = (types, make) =>
    Object.fromEntries(types.split(' ').map((type) => [type, make(Reflect.get(v, camel(type)))]));
  const counted = (name, value, count) => ({
    ...each(`${name} min_${name}`, (action) => piped(action(count + 1), value)),
    ...each(`max_${name}`, (action) => piped(action(count - 1), value)),
    ...each(`not_${name}`, (action) => piped(action(count), value)),
  });

  /** For each issue type, a schema and a value that raise it. */
  const triggers = {
    ...each('bigint blob boolean date file function nan never null number promise symbol undefined void', (schema) => [
      schema(),
      TEXT,
    ]),
    ...each('object loose_object strict_object object_with_rest', (schema) => [schema({}, undefined), TEXT]),
    ...each('tuple loose_tuple strict_tuple', (schema) => [schema([]), TEXT]),
    ...each('array set', (schema) => [schema(v.any()), TEXT]),
    ...each('map record', (schema) => [schema(v.string(), v.any()), TEXT]),
    ...each('non_nullable non_nullish', (schema) => [schema(v.any()), null]),
    object_with_rest: [v.objectWithRest({}, v.any()), TEXT],
    tuple_with_rest: [v.tupleWithRest([], v.any()), TEXT],
    non_optional: [v.nonOptional(v.any()), undefined],
    string: [v.string(), NUMBER],
    custom: [v.custom(no), TEXT],
    enum: [v.enum({ A: 'a' }), TEXT],
    instance: [v.instance(URL), TEXT],
    intersect: [v.intersect([v.string(), v.pipe(v.string(), v.toUpperCase())]), TEXT],
    literal: [v.literal('a'), TEXT],
    picklist: [v.picklist(['a', 'b']), TEXT],
    union: [v.union([v.number(), v.boolean()]), TEXT],
    variant: [v.variant('kind', [v.object({ kind: v.literal('a') })]), { kind: TEXT }],

    ...each(
      'base64 bic credit_card cuid2 decimal digits domain email emoji empty hexadecimal hex_color imei ip ipv4 ipv6 ' +
        'isbn isrc iso_date iso_date_time iso_date_time_second iso_time iso_time_second iso_timestamp iso_week ' +
        'jws_compact ksuid mac mac48 mac64 nanoid non_trimmed octal rfc_email slug ulid url uuid ' +
        'parse_boolean parse_json to_bigint to_number',
      (action) => piped(action()),
    ),
    ...counted('length', TEXT, 9),
    ...counted('code_points', TEXT, 9),
    ...counted('graphemes', TEXT, 9),
    ...counted('bytes', TEXT, 10),
    ...counted('entries', { a: TEXT, b: TEXT }, 2),
    ...counted('size', new Set([TEXT, NUMBER]), 2),
    ...each('words min_words', (action) => piped(action('en', 5))),
    max_words: piped(v.maxWords('en', 1)),
    not_words: piped(v.notWords('en', 2)),
    ...each('starts_with ends_with includes', (action) => piped(action('a'))),
    ...each('check guard', (action) => piped(action(no))),
    ...each('check_items every_item some_item', (action) => piped(action(no), [TEXT])),
    ...each('integer safe_integer', (action) => piped(action(), NUMBER)),
    ...each('value max_value lt_value multiple_of', (action) => piped(action(2), NUMBER)),
    ...each('min_value gt_value', (action) => piped(action(10_000), NUMBER)),
    not_value: piped(v.notValue(1), 1),
    not_values: piped(v.notValues([1, 2]), 1),
    values: piped(v.values([1, 2]), NUMBER),
    excludes: piped(v.excludes(' ')),
    finite: piped(v.finite(), Infinity),
    hash: piped(v.hash(['md5'])),
    mime_type: piped(v.mimeType(['image/png']), new Blob([], { type: 'text/7319' })),
    non_empty: piped(v.nonEmpty(), ''),
    trimmed: piped(v.trimmed(), ` ${TEXT}`),
    regex: piped(v.regex(/^a$/)),
    partial_check: piped(v.partialCheck([['a']], no), { a: TEXT }),
    raw_check: piped(v.rawCheck(({ addIssue }) => addIssue())),
    raw_transform: piped(v.rawTransform(({ addIssue }) => addIssue())),
    stringify_json: piped(v.stringifyJson(), 7319n),
    to_date: piped(v.toDate(), 'zq'),
    to_string: piped(v.toString(), Object.create(null)),
  };

  test('are each raised by a case below', () => {
    expect(Object.keys(triggers).sort()).toEqual(issueTypes);
  });

  test.each(issueTypes)('%s has a filled message in every language, with no received value', (type) => {
    const [schema, value] = triggers[type];
    expect(v.safeParse(schema, value).issues[0].type).toBe(type);
    for (const locale of Object.values(languages)) {
      const { errors } = validate(schema, value, { locale });
      const literalParts = locale.messages[type].split(/\{[^{}]*\}/);
      expect(errors).toHaveLength(1);
      for (const part of literalParts) expect(errors[0].message).toContain(part);
      expect(errors[0].message).not.toMatch(/[{}]|undefined|\[object/);
      expect(JSON.stringify(errors)).not.toMatch(/zq|7319/i);
    }
  });
});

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

describe('a bundle', () => {
  const bundle = async (contents) => {
    const { outputFiles } = await build({
      stdin: { contents, resolveDir: fileURLToPath(new URL('../../../src', import.meta.url)) },
      bundle: true,
      minify: true,
      write: false,
      format: 'esm',
      platform: 'node',
      charset: 'utf8',
    });
    return { code: outputFiles[0].text };
  };
  const languagesIn = (code) =>
    Object.keys(languages).filter((name) => code.includes(languages[name].messages.no_whitespace));

  test.each([...Object.keys(languages), 'en, zhCN'])('that imports %s holds no other language', async (names) => {
    const { code } = await bundle(`export { ${names} } from './locales/index.ts'`);
    expect(languagesIn(code)).toEqual(names.split(', '));
  });

  test('that only uses createApi holds no language, rule or service check', async () => {
    const { code } = await bundle("export { createApi } from './index.ts'");
    expect(code).toContain(en.messages.required);
    expect(languagesIn(code)).toEqual([]);
    expect(code).not.toMatch(/defineLocale|defineRule|withValidation|assertValid/);
  });

  test('that imports one rule holds no other', async () => {
    const { code } = await bundle("export { notBlank } from './rules/index.ts'");
    expect(code).toContain('must not be blank');
    expect(code).not.toMatch(/Date\.now|decimalMin|p\{Lu\}/);
  });
});
