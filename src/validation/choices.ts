// Unions and variants.
import { mistake } from '../basics/mistake.ts';
import type { MaybePromise } from '../basics/promises.ts';
import { isRecord, membersOf } from '../basics/values.ts';
import { isPure } from '../schema/checks.ts';
import { coreOf, is, mayBeMissing, mustBeSent, type Schema, type SchemaOf } from '../schema/form.ts';
import { contains, entryOf } from '../schema/nested.ts';
import { isWrapper } from '../schema/wrappers.ts';
import { converterFor } from './conversion.ts';
import { mayRepeatWork } from './lazy.ts';
import { hasField, missing } from './objects.ts';
import { type Build, type Check, countFailures, type Outcome, refuse, under } from './outcome.ts';
import type { Reading } from './reading.ts';
import { mustStop, newScope, type Scope } from './scope.ts';

interface Option {
  schema: Schema;
  check: Check;
  /** As it was written, which decides between options that are equally close. */
  position: number;
}

export function buildUnion(union: SchemaOf<'union'>, reading: Reading, build: Build): Check {
  const options = union.options.map((schema, position) => ({
    schema,
    check: build(schema, reading),
    position,
    needs: neededKeysOf(schema, reading),
  }));
  const remembers = mayRepeatWork(union.options);
  return (input, scope) => {
    // An object that lacks a key cannot pass, so it waits until its errors are wanted.
    const mayPass = ({ needs }: { needs: string[] }): boolean => !isRecord(input) || needs.every((key) => key in input);
    const inOrder = options.every(mayPass)
      ? options
      : options.filter(mayPass).concat(options.filter((each) => !mayPass(each)));
    return firstOf(union, inOrder, input, scope, scope.memo ?? (remembers ? new Map() : undefined), []);
  };
}

/** In text and in a result, a key may show only once the value is converted. */
function neededKeysOf(option: Schema, { from }: Reading): string[] {
  if (from === 'text' || from === 'result' || !is(option, 'object') || isWrapper(option)) return [];
  return Object.entries(option.entries).flatMap(([key, field]) => (mustBeSent(field) ? key : []));
}

/** The outcome of the first option that takes the input. Those before it have left theirs in `refusals`. */
function firstOf(
  choice: Schema,
  options: Option[],
  input: unknown,
  scope: Scope,
  memo: Scope['memo'],
  refusals: Outcome[],
): MaybePromise<Outcome> {
  for (let option = options[refusals.length]; option; option = options[refusals.length]) {
    if (mustStop(scope)) return { value: input };
    const outcome = option.check(input, newScope(scope.run, memo));
    if (outcome instanceof Promise) {
      return outcome.then((done) =>
        done.failures ? firstOf(choice, options, input, scope, memo, [...refusals, done]) : done,
      );
    }
    if (!outcome.failures) return outcome;
    refusals.push(outcome);
  }
  // The errors are those of the option that the client most likely meant, or the union's own if none is of that type.
  const distances = options.map(
    ({ schema, position }, index) => distanceOf(schema, refusals[index], input) + position * WEIGHTS.position,
  );
  const least = Math.min(...distances);
  const closest = refusals[distances.indexOf(least)];
  const hasOwnMessage = choice.type === 'union' && choice.message !== undefined;
  if (closest && !hasOwnMessage && (least < Infinity || options.length === 1)) return countFailures(closest, scope);
  return refuse(choice, input, scope);
}

/** A wrong type weighs most, then a wrong tag, then each key that the option does not know, then each error. */
const WEIGHTS = { wrongType: Infinity, wrongTag: 1e9, knownKey: -1e4, error: 1, position: 1e-4 };

function distanceOf(option: Schema, outcome: Outcome | undefined, input: unknown): number {
  const failures = outcome?.failures ?? [];
  const mismatches = failures.filter(({ issue, reason }) => issue.kind === 'schema' && reason !== 'unsafe_integer');
  if (mismatches.some(({ path }) => path.length === 0)) return WEIGHTS.wrongType;
  const hasWrongTag = mismatches.some(({ path, issue }) => path.length === 1 && issue.type === 'literal');
  const known = Object.keys(coreOf(option).entries ?? {}).filter((key) => isRecord(input) && Object.hasOwn(input, key));
  return (hasWrongTag ? WEIGHTS.wrongTag : 0) + known.length * WEIGHTS.knownKey + failures.length * WEIGHTS.error;
}

/** One of the keys that pick an option of a variant. */
interface Tag {
  key: string;
  schema: Schema;
  /** The input as the option sees it, in which an empty value may count as not sent. */
  fieldsIn(input: Record<string, unknown>): Record<string, unknown>;
  /** Missing for a tag with a callback, which is judged with its object so that the callback runs once. */
  check: Check | undefined;
}

export function buildVariant(variant: SchemaOf<'variant'>, reading: Reading, build: Build): Check {
  const options = objectsIn(variant, []).map(([schema, keys], position) => ({
    schema,
    position,
    check: build(schema, reading),
    tags: keys.map((key) => tagOf(coreOf(schema), key, reading, build)),
  }));
  return (input, scope) => {
    if (!isRecord(input)) return refuse({ ...variant, type: 'object' }, input, scope);
    const wrongAt = options.map(({ tags }) => tags.findIndex((tag) => isWrong(tag, input, scope)));
    const matches = options.filter((_, index) => wrongAt[index] === -1);
    const [match] = matches;
    if (match && matches.length === 1) return match.check(input, scope);

    const deepest = Math.max(...wrongAt);
    const tags = options.flatMap(({ tags }, index) => (wrongAt[index] === deepest && tags[deepest]) || []);
    if (match || !tags[0]) return firstOf(variant, matches, input, scope, scope.memo ?? new Map(), []);
    const { key } = tags[0];
    const failures = refuseTag(variant, tags[0], tags, input, scope).failures?.map((failure) => under(key, failure));
    return { value: input, failures, untyped: true };
  };
}

/** The objects of a variant and of those nested in it, each with the keys that pick it. */
function objectsIn(variant: SchemaOf<'variant'>, outerKeys: string[]): [Schema, string[]][] {
  const keys = [...outerKeys, variant.key];
  return variant.options.flatMap((option): [Schema, string[]][] => {
    // valibot itself goes straight to the options of a nested variant, past any pipe or wrapper around it.
    const core = coreOf(option);
    return is(core, 'variant') ? objectsIn(core, keys) : [[option, keys]];
  });
}

function tagOf(object: Schema, key: string, reading: Reading, build: Build): Tag {
  const schema = entryOf(object, key);
  if (!schema)
    throw mistake(`an option of a variant lacks its key "${key}". Give every option that key, in every group.`);
  const convert = converterFor(object, reading);
  const hasCallback = contains(schema, (step) =>
    step.kind === 'schema' ? step.type === 'custom' : step.kind !== 'metadata' && !isPure(step),
  );
  return {
    key,
    schema,
    fieldsIn: (input) => (convert ? membersOf(convert(input)) : input),
    check: hasCallback ? undefined : build(schema, reading),
  };
}

function isWrong({ key, schema, fieldsIn, check }: Tag, input: Record<string, unknown>, scope: Scope): boolean {
  const fields = fieldsIn(input);
  if (!hasField(fields, key)) return !mayBeMissing(schema);
  const outcome = check?.(fields[key], newScope(scope.run));
  return outcome !== undefined && 'failures' in outcome && outcome.failures !== undefined;
}

function refuseTag(variant: Schema, tag: Tag, all: Tag[], input: Record<string, unknown>, scope: Scope): Outcome {
  const { key } = tag;
  const fields = tag.fieldsIn(input);
  if (!hasField(fields, key) && variant.message === undefined) return missing(variant, key, tag.schema, scope);
  // The error lists what the tag may be, and not the objects.
  const options = all.filter((each) => each.key === key).map(({ schema }) => coreOf(schema));
  const expects = `(${options.map((each) => each.expects).join(' | ')})`;
  return refuse({ ...variant, expects, options }, fields[key], scope);
}
