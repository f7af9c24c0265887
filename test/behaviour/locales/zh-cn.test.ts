import { Problem, validate } from 'lambda-gate';
import { en, zhCN, zhTW } from 'lambda-gate/locales';
import { notBlank } from 'lambda-gate/rules';
import { invoke } from 'lambda-gate/testing';
import * as v from 'valibot';
import { expect, test } from 'vitest';
import { api } from '../../support/ways.ts';

test.each([
  [v.pipe(v.string(), notBlank()), ' ', '不能为空', '不能為空'],
  [v.string(), null, '不能为空', '不能為空'],
  [v.array(v.number()), null, '不能为空', '不能為空'],
  [v.picklist(['a']), null, '不能为空', '不能為空'],
  [v.never(), null, '不允许填写', '不允許填寫'],
  [v.string(), 1, '必须是字符串', '必須是字串'],
  [v.pipe(v.string(), v.email()), 'a', '邮箱格式不正确', '電子郵件格式不正確'],
  [v.pipe(v.string(), v.url()), 'a', '网址格式不正确', '網址格式不正確'],
  [v.union([v.string(), v.number()]), true, '类型不正确', '型別不正確'],
  [v.union([v.literal('all'), v.literal(true)]), 1, '只能是 all, true 之一', '只能是 all, true 之一'],
])('case %# is worded as a Chinese API would', (schema, value, ...messages) => {
  expect([zhCN, zhTW].map((locale) => validate(schema, value, { locale }).errors[0].message)).toEqual(messages);
});

test('English names the type that is wanted in place of null', () => {
  expect(validate(v.string(), null, { locale: en }).errors[0].message).toBe('must be a string');
});

test.each([
  [404, '资源不存在'],
  [409, '资源冲突'],
  [429, '请求过于频繁'],
])('the title of %d is %s', async (status, title) => {
  expect((await invoke(api({ locales: [zhCN] }, () => Promise.reject(new Problem(status))))).body.title).toBe(title);
});
