import { en as core, type Locale } from '../messages/en.ts';
import { defineLocale } from '../messages/locales.ts';
import { RULE_MESSAGES } from '../rules/messages.ts';

// It holds the rules' messages too: the first locale fills the others' gaps, and would fill these in its own language.
/** English. */
export const en: Locale = /* @__PURE__ */ defineLocale(core, RULE_MESSAGES);
