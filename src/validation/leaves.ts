// Schemas that only their own code can run: leaves, and whatever is inside `v.message`, `v.config`, `v.fallback` or `v.cache`.

import { mistake } from '../basics/mistake.ts';
import { andThen } from '../basics/promises.ts';
import { isContainer } from '../basics/values.ts';
import { isPure } from '../schema/checks.ts';
import {
  coreOf,
  is,
  isJsonContainer,
  isSchema,
  RUN,
  type Schema,
  type Step,
  takesAnything,
  valuesOf,
} from '../schema/form.ts';
import { STAGE } from '../schema/marks.ts';
import { allIn, alternativesOf, contains } from '../schema/nested.ts';
import { patternOf } from '../schema/steps.ts';
import type { Config, Dataset } from '../schema/types.ts';
import { type Convert, convertContainers, converterFor } from './conversion.ts';
import { copyOfData } from './data.ts';
import { isIntact, isUnsafe } from './integers.ts';
import { type Check, type Failure, fromDataset, type Outcome, type Reason } from './outcome.ts';
import type { Reading } from './reading.ts';
import { NO_DATA } from './results.ts';
import { mustStop, type Scope } from './scope.ts';
import { readAs } from './text.ts';
import { readClockTime } from './time-zone.ts';
import { withSyncVerdict } from './verdicts.ts';

export function buildLeaf(schema: Schema, reading: Reading): Check {
  const leaf = withSyncVerdict(schema);
  const wantsNumber = reading.from === 'json' && (schema.type === 'number' || valuesOf(schema)?.some(isUnsafe));
  return (input, scope) => {
    const value = wantsNumber && typeof input === 'bigint' && isIntact(input) ? Number(input) : input;
    const dataset = leaf[RUN]({ value }, scope.run.config);
    if (dataset instanceof Promise) return dataset.then((done) => explained(done, schema, reading, scope));
    return dataset.issues ? explained(dataset, schema, reading, scope) : { value: dataset.value };
  };
}

function explained(dataset: Dataset, schema: Schema, reading: Reading, scope: Scope): Outcome {
  const outcome = fromDataset(dataset, schema, scope);
  const failure = outcome.failures?.[0];
  if (failure?.issue.kind === 'schema' && failure.path.length === 0) {
    failure.reason = reasonFor(failure, coreOf(schema), reading) ?? failure.reason;
  }
  return outcome;
}

/** Names the cause when a leaf refuses what a client sent as text. */
function reasonFor({ issue: { input } }: Failure, leaf: Schema, { from }: Reading): Reason | undefined {
  const isSent = from === 'json' || from === 'text';
  if (isSent && leaf.type === 'date' && typeof input === 'string' && readClockTime(input)) return 'no_offset';
  if (from !== 'text' || !is(leaf, 'leaf') || leaf.type === 'custom') return undefined;
  if (Array.isArray(input)) return 'repeated';
  if (typeof input !== 'string') return undefined;
  if (leaf.type === 'number' && /^[+-]?\d+$/.test(input)) return 'unsafe_integer';
  // For a list of numbers, `7` is merely not on it, but `abc` is of the wrong type.
  const isUnreadable = valuesOf(leaf)?.every((value) => readAs(typeof value, input) === undefined);
  return isUnreadable ? 'unreadable' : undefined;
}

/** valibot has no cap on issues, so in a value with more parts or characters than this it may only look for the first. */
const LARGE_VALUE = 1000;

export function buildWrapper(schema: Schema, reading: Reading): Check {
  const inside = allIn(schema);
  refuseUnreachable(schema, inside, reading);
  const convert = wrappedConverter(schema, reading);
  const patterns = inside.flatMap((step) => patternOf(step) ?? []);
  const hasCallback = inside.some((step) => step.kind === 'validation' && !isPure(step));
  // Its output may hold a default, a fallback or a cached value, which the next request would get too.
  const sharesValues = inside.filter(isSchema).some((each) => each.cache || each.fallback || each.default);
  const hasCache = inside.some((step) => 'cache' in step);

  return (input, scope) => {
    if (mustStop(scope)) return { value: input };
    const { config, failFast } = scope.run;
    const isLarge = partsLeft(input, LARGE_VALUE) < 0;
    const own: Config = { ...config, abortEarly: isLarge || failFast === true, abortPipeEarly: hasCallback };
    if (hasCache && own.request) own.request = cachedRequest();
    for (const pattern of patterns) pattern.lastIndex = 0;
    return andThen(schema[RUN]({ value: convert(input) }, own), (dataset) => {
      if (!dataset.issues) return { value: sharesValues ? copyOfData(dataset.value) : dataset.value };
      scope.truncated ||= isLarge && isContainer(input);
      return explained(dataset, schema, reading, scope);
    });
  };
}

/** valibot runs all that is inside a wrapper. It converts nothing, knows no stages, and may take exponential time on a union. */
function refuseUnreachable(wrapper: Schema, inside: Step[], reading: Reading): void {
  const refuse = (what: string, advice = 'Wrap each field instead, or give it its own message.'): never => {
    throw mistake(`${what} is inside v.message, v.config, v.fallback, v.cache or a schema with its own run. ${advice}`);
  };
  const schemas = inside.filter(isSchema);
  const isAsync = (step: Step): boolean => step.async === true;
  if (schemas.some((each) => !each.async && contains(each, isAsync))) {
    refuse('an async rule that would not be awaited', 'Make every schema around it async, up to that one.');
  }
  if (inside.some((step) => step[STAGE])) refuse('a later stage, which would run too soon,');
  if (inside.some((step) => patternOf(step)?.global) && schemas.some(isJsonContainer))
    refuse('a pattern with the flag g', 'Leave out that flag.');
  if (schemas.some((each) => is(each, 'lazy'))) refuse('a v.lazy');
  if (!alternativesOf(wrapper).some((each) => !is(each, 'leaf'))) return;
  if (schemas.some((each) => is(each, 'union'))) refuse('a union');
  // The fields of a flat object may be left out or blank, but they are the text that was sent.
  const isFlat = (each: Schema): boolean =>
    reading.from === 'json' || (each === coreOf(wrapper) && !is(each, 'array', 'tuple'));
  const isConverted = (each: Schema): boolean =>
    (is(each, 'leaf') || !isFlat(each)) && converterFor(each, reading) !== undefined;
  if (reading.from !== 'result' && schemas.some(isConverted)) refuse('a container that needs text converted');
}

function wrappedConverter(wrapper: Schema, reading: Reading): Convert {
  const cores = alternativesOf(wrapper);
  const wantsObject = cores.every((core) => is(core, 'object', 'record'));
  if (cores.some(isJsonContainer)) {
    // valibot would take a list for an object with no keys.
    return (value) => (wantsObject && Array.isArray(value) ? NO_DATA : convertContainers([wrapper], value, reading));
  }
  const leaves = cores.map((leaf) => ({ leaf, convert: converterFor(leaf, reading) }));
  // The first option that can read the value decides. One with nothing to convert is asked only for its type.
  return (value) => {
    for (const { leaf, convert } of leaves) {
      const converted = convert ? convert(value) : value;
      if (
        converted !== value ||
        (valuesOf(leaf)?.includes(value) ?? (leaf.type === typeof value || takesAnything(leaf)))
      )
        return converted;
    }
    return value;
  };
}

/** What a rule inside `v.cache` gets in place of the request. */
function cachedRequest(): object {
  const get = (): never => {
    throw mistake(
      "a rule that reads the request is inside v.cache, where one caller's verdict would serve another. Write v.pipe(v.cache(…), rule).",
    );
  };
  return new Proxy({}, { get });
}

/** What is left of a budget after counting the parts of a value. Stops below zero. */
function partsLeft(value: unknown, budget: number): number {
  let left = budget - (typeof value === 'string' && value.length > LARGE_VALUE ? value.length : 1);
  if (!isContainer(value)) return left;
  const isCollection = Array.isArray(value) || value instanceof Map || value instanceof Set;
  for (const part of isCollection ? value.values() : Object.values(value)) {
    if (left < 0) break;
    left = partsLeft(part, left);
  }
  return left;
}
