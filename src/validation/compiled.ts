// The seam to the compiler: compiled code gives the output, or else the closures get the value.
import { isContainer } from '../basics/values.ts';
import { type Compiled, compile, compiler, DECLINED } from '../compile/index.ts';
import type { Schema } from '../schema/form.ts';
import { converterFor } from './conversion.ts';
import { copyOfData } from './data.ts';
import { buildDefault } from './optional.ts';
import { isOrdinary, MAX_DEPTH } from './ordinary.ts';
import type { Build, Check } from './outcome.ts';
import { type Reading, unconverted } from './reading.ts';
import { startRun } from './scope.ts';

/** It declines every value until it has seen more than `patience`, counting each item of a list, and is then compiled. */
export function compiledAfter(patience: number, schema: Schema, reading: Reading, build: Build): Compiled {
  let compiled: Compiled | undefined;
  let seen = 0;
  return (value, maxDepth) => {
    if (!compiler.enabled) return DECLINED;
    if (compiled) return compiled(value, maxDepth);
    seen += 1 + (patience > 1 && Array.isArray(value) ? value.length : 0);
    if (seen <= patience) return DECLINED;
    compiled = compileNow(schema, reading, build);
    return compiled(value, maxDepth);
  };
}

/** By then, the cost of compiling is soon won back. */
const PATIENCE_INSIDE = 128;

/** One callback, or one error, leaves a whole part to the closures. The objects and lists beside it need not be slow. */
export function accelerated(check: Check, schema: Schema, reading: Reading, build: Build): Check {
  const compiled = compiledAfter(PATIENCE_INSIDE, schema, reading, build);
  return (input, scope) => {
    const value = scope.run.needsClosures ? DECLINED : compiled(input, MAX_DEPTH);
    return value === DECLINED ? check(input, scope) : { value };
  };
}

function compileNow(schema: Schema, reading: Reading, build: Build): Compiled {
  const newRun = () => startRun({ timeZone: reading.timeZone }, {});
  return compile(schema, {
    config: newRun().run.config,
    isOrdinary: reading.from === 'json' ? isOrdinary : undefined,
    converterOf: (each, isSent) => converterFor(each, isSent ? reading : unconverted(reading)),
    defaultOf(owner, isMissing) {
      const outcome = isMissing
        ? buildDefault(owner, reading, build)(copyOfData(owner.default), newRun())
        : build(owner, reading)(owner.type === 'nullable' ? null : undefined, newRun());
      if (outcome instanceof Promise || outcome.failures) return undefined;
      const { value } = outcome;
      return isContainer(value) ? () => copyOfData(value) : () => value;
    },
  });
}
