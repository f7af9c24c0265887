// A whole schema → its checker, with every mistake that can be found before a value arrives.
import { cached } from '../basics/cache.ts';
import { mistake } from '../basics/mistake.ts';
import type { Compiled } from '../compile/index.ts';
import { isUnresolved } from '../schema/checks.ts';
import { formOf, is, isSchema, type Step } from '../schema/form.ts';
import { OMITTED } from '../schema/marks.ts';
import { allIn, peek } from '../schema/nested.ts';
import { aWholeSchema } from '../schema/option.ts';
import { outlineOf } from '../schema/outline.ts';
import { isForeign, refuseForeign, type WholeSchema } from '../schema/standard.ts';
import { isWrapper } from '../schema/wrappers.ts';
import { build } from './build.ts';
import { compiledAfter } from './compiled.ts';
import { buildForeign } from './foreign.ts';
import type { Check } from './outcome.ts';
import { AS_IS, type Reading, shared } from './reading.ts';
import { refuseAsyncCallback } from './verdicts.ts';

/** A schema that is ready to run, for one way of reading values. */
export interface Checker {
  /** As it was given: valibot's own form, or another library's. */
  readonly schema: WholeSchema;
  readonly reading: Reading;
  readonly async: boolean;
  readonly check: Check;
  /** Another library's schema has none. */
  readonly compiled: Compiled | undefined;
}

const checkers = new WeakMap<Reading, WeakMap<WholeSchema, Checker>>();

/** `name` says in a mistake which schema is meant, such as '`response`'. One that `mayBeUsedOnce` is not compiled at once. */
export function buildChecker(
  schema: WholeSchema,
  name: string,
  given: Reading = AS_IS,
  mayBeUsedOnce = false,
): Checker {
  const reading = given === AS_IS ? given : shared(given);
  const built = cached(checkers, reading, () => new WeakMap<WholeSchema, Checker>());
  return cached(built, schema, () => {
    if (!aWholeSchema.accepts(schema)) throw mistake(`${name} must be a valibot schema.`);
    if (isForeign(schema)) {
      const check = buildForeign(schema, () => outlineOf(schema), reading);
      return { schema, reading, check, compiled: undefined, async: false };
    }
    refuseForeign(schema);
    const root = formOf(schema);
    const steps = allIn(root);
    if (steps.some(isUnresolved)) {
      throw mistake(
        `${name} has a g.field or g.rule, but no group reaches it. Write g.resolve(schema, group) in its place.`,
      );
    }
    // Closures are built when they are first needed, which valid requests may never bring about.
    let closures = steps.some(mayBeRefused) ? build(root, reading) : undefined;
    const check: Check = (value, scope) => {
      closures ??= build(root, reading);
      return closures(value, scope);
    };
    findMistakes(steps, name, reading);
    const compiled = compiledAfter(Number(mayBeUsedOnce), root, reading, build);
    return { schema, reading, check, compiled, async: steps.some((step) => step.async) };
  });
}

/** Whether building the step's closure can show a mistake. */
function mayBeRefused(step: Step): boolean {
  return step.kind === 'schema' && (is(step, 'variant', 'intersect', 'lazy') || isWrapper(step));
}

function findMistakes(steps: Step[], name: string, reading: Reading): void {
  // A choice may have been written around schemas that a group has resolved one by one.
  const omitted = steps.find((step) => step[OMITTED])?.[OMITTED];
  for (const step of steps) {
    refuseAsyncCallback(step);
    if (!isSchema(step)) continue;
    if (is(step, 'union', 'variant', 'intersect')) omitted?.checkChoice(step, name);
    const target = is(step, 'lazy') && reading.from !== 'text' && peek(step);
    if (target) build(target, reading);
  }
}
