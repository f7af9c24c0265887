import { RequestValidationError, Router } from '@aws-lambda-powertools/event-handler/http';
import { cors } from '@aws-lambda-powertools/event-handler/http/middleware';
import type { Context } from 'aws-lambda';
import { envelope, json } from '../handlers/shared.ts';
import { Path, Query, Rows } from '../models/route-zod.ts';
import { Order } from '../models/zod.ts';
import { findOrders, ORIGIN } from './shared.ts';

const app = new Router();
app.use(cors({ origin: ORIGIN }));

// The router's types let no schema convert a path or a query, and its check of a response does not strip it.
app.post(
  '/shops/:shop/orders',
  async ({ params, event, valid }) => {
    const [path, query] = [Path.safeParse(params), Query.safeParse(event.queryStringParameters)];
    if (!path.success || !query.success) return json(400, { errors: (path.error ?? query.error)?.issues });
    return json(201, envelope(Rows.parse(await findOrders(path.data.shop, query.data, valid.req.body))));
  },
  { validation: { req: { body: Order } } },
);

app.errorHandler(RequestValidationError, async (error) => json(400, { errors: error.details?.issues }));

export const handler = async (event: unknown, context: Context) => app.resolve(event, context);
