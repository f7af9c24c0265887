import { defineProblems, Problem, ValidationError } from 'lambda-gate';
import * as v from 'valibot';
import { describe, expect, test } from 'vitest';
import { ask, messageFor, throwing } from '../../support/messages.ts';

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
