// For the group `create`, exactly the rules of valibot.ts.
import { defineGroups } from 'lambda-gate';
import * as v from 'valibot';

export const g = defineGroups({ draft: {}, create: { extends: ['draft'] } });

const Email = v.pipe(v.string(), v.email());
const Price = v.pipe(v.number(), v.minValue(0));

const Item = v.object({
  sku: v.pipe(v.string(), g.rule('draft', v.regex(/^[A-Z]{3}-\d{5}$/))),
  name: v.pipe(v.string(), g.rule('create', v.minLength(1)), v.maxLength(100)),
  quantity: v.pipe(v.number(), v.integer(), g.rule('create', v.minValue(1), v.maxValue(999))),
  price: g.field({ draft: v.optional(Price), create: Price }),
  giftWrap: v.optional(v.boolean()),
});

export const Order = v.object({
  customer: v.object({
    name: v.pipe(v.string(), g.rule('create', v.minLength(1)), v.maxLength(100)),
    email: g.field({ draft: v.optional(Email), create: Email }),
  }),
  address: v.object({
    street: v.pipe(v.string(), g.rule('create', v.minLength(1))),
    postcode: v.pipe(v.string(), v.regex(/^\d{5}$/)),
    country: v.picklist(['DE', 'FR', 'US']),
  }),
  items: v.pipe(v.array(Item), g.rule('create', v.minLength(1))),
});
