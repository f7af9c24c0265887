import eventSchema from 'precompiled:order-event';
import middy from '@middy/core';
import httpErrorHandler from '@middy/http-error-handler';
import httpJsonBodyParser from '@middy/http-json-body-parser';
import validator from '@middy/validator';
import type { ErrorObject } from 'ajv';
import { envelope, json, receipt } from './shared.ts';

export const handler = middy<{ body: Parameters<typeof receipt>[0] }>()
  .use(httpJsonBodyParser())
  .use(validator({ eventSchema }))
  .use(httpErrorHandler({ logger: false }))
  // The error handler alone would say only that validation failed.
  .onError((request) => {
    const cause = request.error?.cause as { package: string; data: ErrorObject[] } | undefined;
    if (cause?.package !== '@middy/validator') return;
    const errors = cause.data.map(({ instancePath, message }) => ({ field: instancePath, message }));
    request.response = json(400, { errors });
  })
  .handler(async (event) => json(201, envelope(receipt(event.body))));
