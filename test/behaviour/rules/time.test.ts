import { createApi, defineGroups, validate } from 'lambda-gate';
import { calendarDate, future, futureOrPresent, past, pastOrPresent } from 'lambda-gate/rules';
import { invoke } from 'lambda-gate/testing';
import * as v from 'valibot';
import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest';

const g = defineGroups({
  create: { followedBy: ['stored'] },
  stored: {},
  update: {},
  patch: { extends: ['update'], partial: true },
});
const api = createApi({ groups: g, logger: { warn() {}, error() {} } });
const NOW = '2030-06-15T12:00:00.000Z';

const handlerFor = (contract) => api(contract, ({ body }) => body);
const brief = ({ errors = [] }) => errors.map(({ field, rule }) => `${field} ${rule}`);
const passes = (rule, value) => validate(v.pipe(v.any(), rule), value).success;

beforeEach(() => {
  vi.useFakeTimers({ toFake: ['Date'], now: new Date(NOW) });
});
afterEach(() => {
  vi.useRealTimers();
});

describe('time', () => {
  const verdicts = (value) => [past(), pastOrPresent(), futureOrPresent(), future()].map((rule) => passes(rule, value));
  const [BEFORE, PRESENT, AFTER, NEVER] = [
    [true, true, false, false],
    [false, true, true, false],
    [false, false, true, true],
    [false, false, false, false],
  ];

  test.each([
    ['a millisecond ago is past', new Date('2030-06-15T11:59:59.999Z'), BEFORE],
    ['this instant is present', new Date(NOW), PRESENT],
    ['a millisecond on is future', '2030-06-15T12:00:00.001Z', AFTER],
    ['today is present all day', '2030-06-15', PRESENT],
    ['an offset counts', '2030-06-15T13:00:00+02:00', BEFORE],
    ['a time with no offset is in UTC', '2030-06-15T12:00', PRESENT],
    ['a day that does not exist is neither', '2030-02-31', NEVER],
    ['a local format is neither', '03/04/2020', NEVER],
    ['an invalid Date is neither', new Date(Number.NaN), NEVER],
  ])('%s', (_, value, expected) => {
    expect(verdicts(value)).toEqual(expected);
  });

  test.each([
    ['a Date', v.date()],
    ['text', v.string()],
  ])('the clock is read at each request, for %s', async (_, base) => {
    const handler = handlerFor({ body: v.object({ from: v.pipe(base, past()), to: v.pipe(base, future()) }) });
    const body = { from: '2030-06-15T13:00:00Z', to: '2030-06-15T13:00:00Z' };
    expect(brief((await invoke(handler, { body })).body)).toEqual(['from past']);
    vi.setSystemTime('2030-06-15T14:00:00Z');
    expect(brief((await invoke(handler, { body })).body)).toEqual(['to future']);
  });

  test.each([
    ['2000-02-29', true],
    ['1900-02-29', false],
    ['2030-04-31', false],
    ['2030-13-01', false],
    ['2030-00-10', false],
    ['2030-6-15', false],
    [NOW, false],
  ])('whether %s is a calendar date: %s', (value, verdict) => {
    expect(passes(calendarDate(), value)).toBe(verdict);
  });
});
