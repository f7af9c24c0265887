import { JSONStringified } from '@aws-lambda-powertools/parser/helpers';
import { parser } from '@aws-lambda-powertools/parser/middleware';
import middy from '@middy/core';
import httpCors from '@middy/http-cors';
import * as z from 'zod';
import { envelope, json } from '../handlers/shared.ts';
import { Path, Query, Rows } from '../models/route-zod.ts';
import { Order } from '../models/zod.ts';
import { findOrders, ORIGIN } from './shared.ts';

const compiled = <T extends z.ZodType>(schema: T) => z.compile(schema, { strict: true });
const schema = z.object({ pathParameters: Path, queryStringParameters: Query, body: JSONStringified(compiled(Order)) });
const CompiledRows = compiled(Rows);

export const handler = middy()
  .use(httpCors({ origin: ORIGIN }))
  .use(parser({ schema, safeParse: true }))
  .handler(async (event) => {
    if (!event.success) return json(400, { errors: event.error.cause });
    const { pathParameters, queryStringParameters, body } = event.data;
    return json(201, envelope(CompiledRows.parse(await findOrders(pathParameters.shop, queryStringParameters, body))));
  });
