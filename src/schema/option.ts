import type { OptionCheck } from '../basics/options.ts';
import { isSchema } from './form.ts';
import { isForeign, startOf } from './standard.ts';

export { isSchema };

export const aSchema: OptionCheck = { accepts: isSchema, wanted: 'a valibot schema' };

export const aWholeSchema: OptionCheck = {
  // A pipe that starts with another library's schema is neither. Reading it gives the better mistake.
  accepts: (value) => isSchema(value) || isForeign(startOf(value)),
  wanted: 'a valibot schema, or a Standard Schema of another library',
};
