import { createApi, defineLocale } from 'lambda-gate';
import { en } from 'lambda-gate/locales';
import { describe, expect, test } from 'vitest';

const english = defineLocale(en, {
  'name.required': 'Tell us your name',
  'name.short': '{field} needs {min} {min:letter|letters}',
  'name.taken': '{name} is taken',
  'only.english': 'Only in English',
  'user.title': 'No Such User',
  'user.detail': 'There is no user {id}.',
  email: 'does not look right',
});
describe('defineLocale', () => {
  test('leaves its base as it was', () => {
    expect([english.tag, english.messages.url]).toEqual([en.tag, en.messages.url]);
    expect(en.messages.email).toBe('must be an email address');
  });

  test.each([
    ['a tag in place of a locale', () => defineLocale('en', {})],
    ['nested messages', () => defineLocale(en, { user: { name: 'a' } })],
    ['no messages', () => defineLocale(en)],
  ])('refuses %s', (_, define) => {
    expect(define).toThrow(/defineLocale takes a locale and a flat object/);
  });

  test.each([[[]], [['en']], [en]])('is what `locales` takes a list of (case %#)', (locales) => {
    expect(() => createApi({ locales })).toThrow(/a list of locales/);
  });
});
