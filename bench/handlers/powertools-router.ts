import { RequestValidationError, Router } from '@aws-lambda-powertools/event-handler/http';
import type { Context } from 'aws-lambda';
import { Order } from '../models/zod.ts';
import { envelope, json, receipt } from './shared.ts';

const app = new Router();

app.post('/orders', async ({ valid }) => json(201, envelope(receipt(valid.req.body))), {
  validation: { req: { body: Order } },
});

// The router's own answer is a 422.
app.errorHandler(RequestValidationError, async (error) => json(400, { errors: error.details?.issues }));

export const handler = async (event: unknown, context: Context) => app.resolve(event, context);
