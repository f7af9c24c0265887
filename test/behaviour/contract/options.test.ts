import { createApi, Problem } from 'lambda-gate';
import { gate } from 'lambda-gate/middy';
import { invoke } from 'lambda-gate/testing';
import * as v from 'valibot';
import { describe, expect, test, vi } from 'vitest';
import { fail } from '../../support/users.ts';
import { api } from '../../support/ways.ts';

test.each([
  ['a misspelt option', () => api({ failfast: true }, vi.fn()), /unknown option "failfast".*failFast/],
  ['a misspelt option of gate', () => gate({ bdy: v.any() }), /unknown option "bdy".*body/],
  [
    "a contract's option among the settings",
    () => createApi({ body: v.any() }),
    /unknown option "body" in the settings/,
  ],
  ['a misspelt limit', () => createApi({ limits: { error: 1 } }), /"error" in limits.*errors/],
  ['a limit of 0', () => createApi({ limits: { concurrency: 0 } }), /whole number from 1/],
  ['a misspelt envelope key', () => createApi({ envelope: { keys: { msg: 'a' } } }), /"msg" in envelope.keys/],
  ['an unknown problem in codes', () => createApi({ codes: { validation: 1 } }), /validation-error/],
  ['an unknown failFast', () => api({ failFast: 'first' }, vi.fn()), /true, false or 'field'/],
  ['a schema that was not called', () => api({ body: v.string }, vi.fn()), /must be a valibot schema/],
  ['an unknown body kind', () => api({ consumes: ['xml'] }, vi.fn()), /'json', 'form', 'text' or multipart\(\)/],
  ['a missing contract', () => api(undefined, vi.fn()), /must be an object/],
])('%s throws at once, naming the fix', (_, define, message) => {
  expect(define).toThrow(message);
});

test.each([
  ['a misspelt member of the envelope', { envelope: { msg: 'a' } }, /unknown option "msg" in envelope/],
  ['a misspelt key', { envelope: { keys: { msg: 'a' } } }, /unknown option "msg" in envelope\.keys/],
  ['an unknown format', { errorFormat: 'json' }, /'problem', 'envelope' or a function/],
  ['a format in a list', { errorFormat: ['problem'] }, /'problem', 'envelope' or a function/],
  ['an envelope that is a list', { envelope: [] }, /"envelope" in the settings must be a boolean or an object/],
  ['keys that are null', { envelope: { keys: null } }, /envelope\.keys must be an object/],
  ['codes that are null', { codes: null }, /"codes" in the settings must be an object/],
  ['a code for no built-in problem', { codes: { validation: 1 } }, /unknown option "validation" in codes/],
  ['a validationStatus of success', { validationStatus: 200 }, /a status from 400 to 499/],
  ['a logger with no warn', { logger: { error() {} } }, /`warn` and `error`/],
])('%s is refused when the api is defined', (_, settings, message) => {
  expect(() => createApi(settings)).toThrow(message);
});

describe('settings are inherited', () => {
  const team = createApi({
    envelope: { code: 1000, keys: { message: 'msg' } },
    codes: { 404: 4, 409: 9 },
    errorFormat: 'envelope',
  });
  const bodyOf = async (api, contract, work = () => 1) => (await invoke(api(contract, work))).body;

  test('envelope and codes merge by key, and leave the parent as it was', async () => {
    const child = team.extend({ envelope: { keys: { data: 'result' } }, codes: { 409: 10 } });
    expect(await bodyOf(child, { envelope: { message: 'done' } })).toEqual({ code: 1000, msg: 'done', result: 1 });
    expect((await bodyOf(child, {}, fail(new Problem(404)))).code).toBe(4);
    expect((await bodyOf(child, {}, fail(new Problem(409)))).code).toBe(10);
    expect(await bodyOf(team, {}, fail(new Problem(409)))).toEqual({ code: 9, msg: 'Conflict', data: null });
  });

  test('envelope: true turns the inherited shape back on', async () => {
    const plain = team.extend({ envelope: false });
    expect(await bodyOf(plain, {})).toBe(1);
    expect(await bodyOf(plain, { envelope: true })).toEqual({ code: 1000, msg: 'OK', data: 1 });
  });

  test("errorFormat: 'problem' goes back to the standard", async () => {
    expect(await bodyOf(team, { errorFormat: 'problem' }, fail(new Problem(404)))).toMatchObject({
      title: 'Not Found',
    });
  });
});
