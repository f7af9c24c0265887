import type { OptionCheck } from '../basics/options.ts';
import { isRecord } from '../basics/values.ts';

export const aSchema: OptionCheck = {
  accepts: (value) => isRecord(value) && value.kind === 'schema',
  wanted: 'a valibot schema',
};
