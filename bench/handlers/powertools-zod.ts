import { Order } from '../models/zod.ts';
import { parsing } from './powertools.ts';

export const handler = parsing(Order);
