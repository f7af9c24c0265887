import { createApi, defineGroups, validate } from 'lambda-gate';
import { requiredIf, sameAs } from 'lambda-gate/rules';
import { invoke } from 'lambda-gate/testing';
import * as v from 'valibot';
import { describe, expect, test, vi } from 'vitest';

const g = defineGroups({
  create: { followedBy: ['stored'] },
  stored: {},
  update: {},
  patch: { extends: ['update'], partial: true },
});
const api = createApi({ groups: g, logger: { warn() {}, error() {} } });
const MODES = [false, 'field', true];
const handlerFor = (contract) => api(contract, ({ body }) => body);
const send = async (contract, body) => (await invoke(handlerFor(contract), { body })).body;
const brief = ({ errors = [] }) => errors.map(({ field, rule }) => `${field} ${rule}`);
const passes = (rule, value) => validate(v.pipe(v.any(), rule), value).success;

describe('rules across keys', () => {
  const Account = v.pipe(
    v.object({
      name: v.string(),
      secret: v.pipe(v.string(), v.minLength(3)),
      again: v.string(),
      kind: v.picklist(['person', 'company']),
      vatId: v.nullish(v.string()),
    }),
    sameAs('again', 'secret'),
    requiredIf('vatId', { kind: 'company' }),
  );
  const whole = { name: 'a', secret: 'abc', again: 'abc', kind: 'person' };

  test.each([
    ['both may fail at once', { again: 'abd', kind: 'company' }, ['again', 'vatId']],
    ['an error in another field does not hide theirs', { name: 1, again: 'abd' }, ['name', 'again']],
    ['a key that has failed is not compared', { secret: 'a' }, ['secret']],
    ['null is missing', { kind: 'company', vatId: null }, ['vatId']],
    ['empty text is not missing', { kind: 'company', vatId: '' }, []],
  ])('%s, here and in plain valibot', (_, changes, fields) => {
    const value = { ...whole, ...changes };
    expect((validate(Account, value).errors ?? []).map(({ field }) => field)).toEqual(fields);
    expect((v.safeParse(Account, value).issues ?? []).map(v.getDotPath)).toEqual(fields);
  });

  describe.each(MODES)('in a partial group, with failFast: %s', (failFast) => {
    test.each([
      ['they are skipped when none of their keys is sent', { name: 'a' }, []],
      ['sameAs passes equal keys', { secret: 'abc', again: 'abc' }, []],
      ['sameAs refuses unequal keys', { secret: 'abc', again: 'abd' }, ['again same_as']],
      ['sameAs needs its own key', { secret: 'abc' }, ['again required']],
      ['sameAs needs the other key', { again: 'abc' }, ['secret required']],
      ['requiredIf needs its key when the condition holds', { kind: 'company' }, ['vatId required_if']],
      ['requiredIf does not when it does not', { kind: 'person' }, []],
      ['requiredIf passes both keys', { kind: 'company', vatId: 'X1' }, []],
      ['requiredIf needs the condition before its key is cleared', { vatId: null }, ['kind required']],
    ])('%s', async (_, body, errors) => {
      const answer = await send({ body: Account, group: 'patch', failFast }, body);
      expect(brief(answer)).toEqual(errors);
      expect(answer.data).toEqual(errors.length > 0 ? undefined : body);
    });
  });

  test('sameAs is dropped in a group that lacks one of its keys', async () => {
    const body = v.pipe(v.object({ a: v.string(), b: g.field({ create: v.string() }) }), sameAs('b', 'a'));
    expect((await send({ body, group: 'update' }, { a: 'x' })).data).toEqual({ a: 'x' });
    expect(brief(await send({ body, group: 'create' }, { a: 'x', b: 'y' }))).toEqual(['b same_as']);
  });

  test('sameAs compares dates by their time', () => {
    expect(passes(sameAs('b', 'a'), { a: new Date(1), b: new Date(1) })).toBe(true);
    expect(passes(sameAs('b', 'a'), { a: new Date(1), b: new Date(2) })).toBe(false);
  });

  test('requiredIf needs all of its conditions to hold', () => {
    const rule = requiredIf('c', { a: 1, b: 2 });
    expect([passes(rule, { a: 1, b: 2 }), passes(rule, { a: 1, b: 3 })]).toEqual([false, true]);
  });

  test('the function of requiredIf decides, and never sees an object that has failed', async () => {
    const when = vi.fn(({ age }) => age < 18);
    const body = v.pipe(v.object({ age: v.number(), guardian: v.optional(v.string()) }), requiredIf('guardian', when));
    expect(brief(validate(body, { age: 'x' }))).toEqual(['age type']);
    expect(v.safeParse(body, { age: 'x' }).issues).toHaveLength(1);
    expect(when).not.toHaveBeenCalled();
    expect(brief(validate(body, { age: 17 }))).toEqual(['guardian required_if']);
    expect(brief(validate(body, { age: 18 }))).toEqual([]);
    expect(brief(await send({ body, group: 'patch' }, { age: 17 }))).toEqual(['guardian required_if']);
    expect((await send({ body, group: 'patch' }, {})).data).toEqual({});
  });
});
