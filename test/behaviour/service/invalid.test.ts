import { assertValid, createApi, Problem } from 'lambda-gate';
import { de, en, fr } from 'lambda-gate/locales';
import { invoke } from 'lambda-gate/testing';
import * as v from 'valibot';
import { describe, expect, test, vi } from 'vitest';

const Name = v.pipe(v.string(), v.trim(), v.minLength(3), v.regex(/^[a-z]*$/));
const User = v.object({ name: Name, age: v.optional(v.number(), 18) });
function thrownBy(call) {
  try {
    call();
  } catch (error) {
    return error;
  }
  return expect.unreachable('nothing was thrown');
}

/** What a client gets, and what is logged, when a handler does this. */
async function answerTo(work, settings, request) {
  const logger = { warn: vi.fn(), error: vi.fn() };
  return { ...(await invoke(createApi({ logger, ...settings })({}, work), request)), logged: logger.error.mock.calls };
}

describe('what assertValid throws', () => {
  const french = { headers: { 'Accept-Language': 'fr' } };

  test('is a problem with a stack, and with no received value in it', () => {
    const error = thrownBy(() => assertValid(User, { name: 'SECRET' }));
    expect(error).toBeInstanceOf(Problem);
    expect(error).toMatchObject({ name: 'ValidationError', status: 400, message: 'The request has 1 error.' });
    expect(error.stack).toContain('invalid.test.ts');
    expect(JSON.stringify(error) + error.stack).not.toContain('SECRET');
  });

  test("is answered as a request's own errors are, and not logged", async () => {
    const { status, body, logged } = await answerTo(() => assertValid(User, {}));
    expect([status, logged]).toEqual([400, []]);
    expect(body).toMatchObject({ type: '/problems/validation-error', code: 40001 });
    expect(body.errors).toEqual([{ field: 'name', rule: 'required', message: 'is required' }]);
  });

  test.each([
    ["the client's language", undefined, 'est obligatoire'],
    ['the language that it was given', de, 'ist erforderlich'],
  ])('is answered in %s', async (_, locale, message) => {
    const { body } = await answerTo(() => assertValid(User, {}, { locale }), { locales: [en, fr] }, french);
    expect(body.errors[0].message).toBe(message);
  });

  test('says when its list was cut', async () => {
    const { body } = await answerTo(() => assertValid(v.array(v.string()), Array(101).fill(0)));
    expect(body.truncated).toBe(true);
  });
});
