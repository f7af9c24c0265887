import eventSchema from 'precompiled:route-event';
import responseSchema from 'precompiled:rows';
import middy from '@middy/core';
import httpCors from '@middy/http-cors';
import httpErrorHandler from '@middy/http-error-handler';
import httpJsonBodyParser from '@middy/http-json-body-parser';
import validator from '@middy/validator';
import { envelope, json } from '../handlers/shared.ts';
import { findOrders, ORIGIN } from './shared.ts';

type Arguments = Parameters<typeof findOrders>;

export const handler = middy<{
  pathParameters: { shop: number };
  queryStringParameters: Arguments[1];
  body: Arguments[2];
}>()
  .use(httpCors({ origin: ORIGIN }))
  .use(httpJsonBodyParser())
  .after((request) => {
    request.response = json(201, envelope(request.response));
  })
  .use(validator({ eventSchema, responseSchema }))
  .use(httpErrorHandler({ logger: false }))
  .handler((event) => findOrders(event.pathParameters.shop, event.queryStringParameters, event.body));
