// `lambda-gate/locales`: a file for each language, so that a bundle holds only those that it imports.
export type { Locale } from '../messages/en.ts';
export { defineLocale } from '../messages/locales.ts';
export { de } from './de.ts';
export { en } from './en.ts';
export { es } from './es.ts';
export { fr } from './fr.ts';
export { ja } from './ja.ts';
export { pt } from './pt.ts';
export { zhCN } from './zh-cn.ts';
export { zhTW } from './zh-tw.ts';
