// The fast path. Compiled code gives the output of a valid value and declines any other, whose errors the closures then find.
import type { Schema } from '../schema/form.ts';
import { type Helpers, writeProgram } from './program.ts';

/** Registered, because one copy of the library may run what another has compiled. */
export const DECLINED: unique symbol = Symbol.for('lambda-gate.declined');

/** JSON that nests deeper than `maxDepth` is declined too. */
export type Compiled = (value: unknown, maxDepth: number) => unknown;

/** Off once the runtime has refused to make a function from text. */
export const compiler = { enabled: true };

/** A schema that holds code of the user's, or something rare, declines every value. */
export function compile(schema: Schema, helpers: Helpers): Compiled {
  const program = writeProgram(schema, helpers);
  try {
    if (program) return new Function('data', 'DECLINED', program.source)(program.data, DECLINED);
  } catch (error) {
    // `--disallow-code-generation-from-strings` and a browser's content security policy both throw this.
    if (!(error instanceof EvalError)) throw error;
    compiler.enabled = false;
  }
  return () => DECLINED;
}
