import * as v from 'valibot';

export const Shop = v.pipe(v.number(), v.integer(), v.minValue(1));
export const Limit = v.pipe(v.number(), v.integer(), v.minValue(1), v.maxValue(100));
export const Status = v.picklist(['open', 'closed']);
export const Rows = v.array(
  v.object({ id: v.number(), email: v.string(), status: v.string(), total: v.number(), paid: v.boolean() }),
);

/** For the peers, which do not convert text themselves. */
export const pathAndQuery = () => ({
  Path: v.object({ shop: v.pipe(v.string(), v.toNumber(), Shop) }),
  Query: v.object({ limit: v.pipe(v.string(), v.toNumber(), Limit), status: Status }),
});
