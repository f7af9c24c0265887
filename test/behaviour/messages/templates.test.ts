import { createApi, defineLocale, defineProblems, Problem, ValidationError } from 'lambda-gate';
import { de, en, zhCN } from 'lambda-gate/locales';
import { invoke } from 'lambda-gate/testing';
import * as v from 'valibot';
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
const chinese = defineLocale(zhCN, {
  'name.required': '请填写姓名',
  'name.short': '{field} 至少要有 {min} 个字',
  'name.taken': '{name} 已被占用',
  'user.title': '用户不存在',
  'user.detail': '没有用户 {id}。',
});
const api = createApi({ locales: [english, chinese, de], logger: { warn() {}, error() {} } });

const ask = (handler, language, request) => invoke(handler, { headers: { 'Accept-Language': language }, ...request });
const throwing = (error) => api({}, () => Promise.reject(error));

async function messageFor(schema, name, language = 'en') {
  const handler = api({ body: v.object({ name: schema }) }, () => {});
  const { status, body } = await ask(handler, language, { body: { name } });
  expect(status).toBe(400);
  return body.errors[0].message;
}

describe("a placeholder or $& in a user's text stays text", () => {
  const problems = defineProblems({ clash: { status: 409, detail: '{first} and {second}' } });

  describe.each(['{field}', '{second}', '{min:a|b}', '{name.required}', '$&', "$1 $` $' $$"])('%s', (text) => {
    test("in a problem's parameter", async () => {
      const { body } = await ask(throwing(problems.clash({ first: text, second: 'x' })), 'zh');
      expect(body.detail).toBe(`${text} and x`);
    });

    test("in a problem's detail", async () => {
      expect((await ask(throwing(new Problem(409, text)), 'zh')).body.detail).toBe(text);
    });

    test("in a rule's parameter", async () => {
      expect(await messageFor(v.pipe(v.string(), v.startsWith(text)), 'a')).toBe(`must start with "${text}"`);
    });

    test('in a key that the client sent', async () => {
      const schema = v.record(v.string(), v.pipe(v.string(), v.minLength(2, '{field} needs {min}')));
      expect(await messageFor(schema, { [text]: '' })).toBe(`name.${text} needs 2`);
    });

    test('in what a message function returns', async () => {
      const schema = v.pipe(
        v.string(),
        v.minLength(99, ({ input }) => input),
      );
      expect(await messageFor(schema, text)).toBe(text);
    });

    test('in an error that a program reports', async () => {
      const error = new ValidationError([
        { field: 'a', message: `${text} is taken` },
        { field: 'b', message: '{name.taken}', params: { name: text } },
      ]);
      const { body } = await ask(throwing(error), 'en');
      expect(body.errors.map(({ message }) => message)).toEqual([`${text} is taken`, `${text} is taken`]);
    });
  });
});
