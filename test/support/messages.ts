import { createApi, defineLocale } from 'lambda-gate';
import { de, en, zhCN } from 'lambda-gate/locales';
import { invoke } from 'lambda-gate/testing';
import * as v from 'valibot';
import { expect } from 'vitest';

export const english = defineLocale(en, {
  'name.required': 'Tell us your name',
  'name.short': '{field} needs {min} {min:letter|letters}',
  'name.taken': '{name} is taken',
  'only.english': 'Only in English',
  'user.title': 'No Such User',
  'user.detail': 'There is no user {id}.',
  email: 'does not look right',
});
export const chinese = defineLocale(zhCN, {
  'name.required': '请填写姓名',
  'name.short': '{field} 至少要有 {min} 个字',
  'name.taken': '{name} 已被占用',
  'user.title': '用户不存在',
  'user.detail': '没有用户 {id}。',
});
export const api = createApi({ locales: [english, chinese, de], logger: { warn() {}, error() {} } });

export const ask = (handler, language, request) =>
  invoke(handler, { headers: { 'Accept-Language': language }, ...request });
export const throwing = (error) => api({}, () => Promise.reject(error));

export async function messageFor(schema, name, language = 'en') {
  const handler = api({ body: v.object({ name: schema }) }, () => {});
  const { status, body } = await ask(handler, language, { body: { name } });
  expect(status).toBe(400);
  return body.errors[0].message;
}
