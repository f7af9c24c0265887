import { vValidator } from '@hono/valibot-validator';
import { Hono } from 'hono';
import { handle } from 'hono/aws-lambda';
import { cors } from 'hono/cors';
import * as v from 'valibot';
import { envelope } from '../handlers/shared.ts';
import { pathAndQuery, Rows } from '../models/route-valibot.ts';
import { Order } from '../models/valibot.ts';
import { findOrders, ORIGIN } from './shared.ts';

const { Path, Query } = pathAndQuery();

const app = new Hono()
  .use(cors({ origin: ORIGIN }))
  .post(
    '/shops/:shop/orders',
    vValidator('param', Path),
    vValidator('query', Query),
    vValidator('json', Order),
    async (c) => {
      const rows = await findOrders(c.req.valid('param').shop, c.req.valid('query'), c.req.valid('json'));
      return c.json(envelope(v.parse(Rows, rows)), 201);
    },
  );

export const handler = handle(app);
