import * as z from 'zod';

export const Path = z.object({ shop: z.coerce.number().int().min(1) });
export const Query = z.object({ limit: z.coerce.number().int().min(1).max(100), status: z.enum(['open', 'closed']) });
export const Rows = z.array(
  z.object({ id: z.number(), email: z.string(), status: z.string(), total: z.number(), paid: z.boolean() }),
);
