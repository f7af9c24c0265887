import type { OptionCheck } from '../basics/options.ts';
import { isSchema } from './insides.ts';

export { isSchema };

export const aSchema: OptionCheck = { accepts: isSchema, wanted: 'a valibot schema' };
