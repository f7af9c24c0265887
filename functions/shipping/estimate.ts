import * as v from 'valibot';
import { api } from '../shared/api.ts';
import { Country } from '../shared/fields.ts';
import { handler } from './legacy-estimate.ts';

/** The first step of adoption: the log shows which requests the contract would refuse, and clients see no change. */
export const estimateDelivery = api.wrap(
  {
    route: 'GET /shipping/estimates',
    operationId: 'estimateDelivery',
    summary: 'Estimate the days that a parcel takes',
    tags: ['orders'],
    query: v.object({ country: Country }),
    enforce: false,
  },
  handler,
);
