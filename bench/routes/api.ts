import httpCors from '@middy/http-cors';
import { createApi } from 'lambda-gate';
import * as v from 'valibot';
import { Limit, Rows, Shop, Status } from '../models/route-valibot.ts';
import { Order } from '../models/valibot.ts';
import { findOrders, ORIGIN } from './shared.ts';

const api = createApi({ use: [httpCors({ origin: ORIGIN })] });

export const handler = api(
  {
    route: 'POST /shops/{shop}/orders',
    path: v.object({ shop: Shop }),
    query: v.object({ limit: Limit, status: Status }),
    body: Order,
    status: 201,
    response: Rows,
  },
  ({ path, query, body }) => findOrders(path.shop, query, body),
);
