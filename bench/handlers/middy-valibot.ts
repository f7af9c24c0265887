import middy from '@middy/core';
import httpErrorHandler from '@middy/http-error-handler';
import httpJsonBodyParser from '@middy/http-json-body-parser';
import { createError } from '@middy/util';
import * as v from 'valibot';
import { Order } from '../models/valibot.ts';
import { envelope, json, receipt } from './shared.ts';

export const handler = middy<{ body: v.InferOutput<typeof Order> }>()
  .use(httpJsonBodyParser())
  .before(({ event }) => {
    const result = v.safeParse(Order, event.body);
    if (!result.success) {
      const errors = result.issues.map((issue) => ({ field: v.getDotPath(issue), message: issue.message }));
      throw createError(400, JSON.stringify({ errors }));
    }
    Object.assign(event, { body: result.output });
  })
  .use(httpErrorHandler({ logger: false }))
  .handler(async (event) => json(201, envelope(receipt(event.body))));
