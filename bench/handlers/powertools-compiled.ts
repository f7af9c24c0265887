import * as z from 'zod';
import { Order } from '../models/zod.ts';
import { parsing } from './powertools.ts';

// Without `strict`, a schema that zod cannot compile would silently run uncompiled.
export const handler = parsing(z.compile(Order, { strict: true }));
