import { vValidator } from '@hono/valibot-validator';
import { Hono } from 'hono';
import { handle } from 'hono/aws-lambda';
import * as v from 'valibot';
import { Order } from '../models/valibot.ts';
import { envelope, receipt } from './shared.ts';

const app = new Hono().post(
  '/orders',
  // The validator's own answer would send the whole input back several times.
  vValidator('json', Order, (result, c) => {
    if (result.success) return;
    const errors = result.issues.map((issue) => ({ field: v.getDotPath(issue), message: issue.message }));
    return c.json({ errors }, 400);
  }),
  async (c) => c.json(envelope(receipt(c.req.valid('json'))), 201),
);

export const handler = handle(app);
