import middy from '@middy/core';
import httpCors from '@middy/http-cors';
import httpErrorHandler from '@middy/http-error-handler';
import httpJsonBodyParser from '@middy/http-json-body-parser';
import { createError } from '@middy/util';
import * as v from 'valibot';
import { envelope, json } from '../handlers/shared.ts';
import { pathAndQuery, Rows } from '../models/route-valibot.ts';
import { Order } from '../models/valibot.ts';
import { findOrders, ORIGIN } from './shared.ts';

const { Path, Query } = pathAndQuery();
const Event = v.object({ pathParameters: Path, queryStringParameters: Query, body: Order });

export const handler = middy()
  .use(httpCors({ origin: ORIGIN }))
  .use(httpJsonBodyParser())
  .use(httpErrorHandler({ logger: false }))
  .handler(async (event) => {
    const result = v.safeParse(Event, event);
    if (!result.success)
      throw createError(400, JSON.stringify({ errors: result.issues.map((issue) => v.getDotPath(issue)) }));
    const { pathParameters, queryStringParameters, body } = result.output;
    return json(201, envelope(v.parse(Rows, await findOrders(pathParameters.shop, queryStringParameters, body))));
  });
