import { defineRule } from 'lambda-gate';
import { notBlank } from 'lambda-gate/rules';
import * as v from 'valibot';

const phone = defineRule({
  name: 'phone',
  message: 'must be a phone number with its country code, such as +12025550100',
  test: (value: string) => /^\+[1-9]\d{6,14}$/.test(value),
});

export const Id = v.pipe(v.string(), v.uuid(), v.toLowerCase());
export const Phone = v.pipe(v.string(), phone(), v.examples(['+12025550100']));
export const Email = v.pipe(v.string(), v.maxLength(254), v.rfcEmail());
export const Line = v.pipe(v.string(), notBlank(), v.maxLength(100));
export const Country = v.picklist(['DE', 'GB', 'JP', 'US']);
export const Timestamp = v.pipe(v.string(), v.isoTimestamp());
export const Cents = v.pipe(v.number(), v.safeInteger(), v.minValue(0));
export const ById = v.object({ id: Id });
