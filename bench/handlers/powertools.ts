import { JSONStringified } from '@aws-lambda-powertools/parser/helpers';
import { parser } from '@aws-lambda-powertools/parser/middleware';
import middy from '@middy/core';
import * as z from 'zod';
import type { Order } from '../models/zod.ts';
import { envelope, json, receipt } from './shared.ts';

export function parsing(order: typeof Order) {
  // Not Powertools' API Gateway envelope, which validates the whole event and rebuilds its schema on every call.
  // JSONStringified is Powertools' way to read a body. It keeps all of zod in the bundle, which slows the cold start.
  const schema = z.object({ body: JSONStringified(order) });
  return middy()
    .use(parser({ schema, safeParse: true }))
    .handler(async (event) => {
      if (event.success) return json(201, envelope(receipt(event.data.body)));
      const issues = event.error.cause as z.core.$ZodIssue[];
      return json(400, { errors: issues.map(({ path, message }) => ({ field: path.join('.'), message })) });
    });
}
