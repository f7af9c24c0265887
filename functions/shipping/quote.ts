import * as v from 'valibot';
import { api } from '../shared/api.ts';
import { Cents, Country } from '../shared/fields.ts';
import { handler } from './legacy.ts';

export const quoteShipping = api.wrap(
  {
    route: 'POST /shipping/quotes',
    operationId: 'quoteShipping',
    summary: 'Price a parcel',
    tags: ['orders'],
    body: v.object({ country: Country, grams: v.pipe(v.number(), v.integer(), v.minValue(1), v.maxValue(30_000)) }),
    response: v.object({ priceCents: Cents, days: v.number() }),
    // Puts the JSON text that the old handler writes into the envelope.
    envelope: { rewrap: true },
  },
  handler,
);
