// The `~run` of a rebuilt schema. The library's validator reads the marks instead; this is for plain valibot, which knows
// nothing of omitted keys, of stages, or of an async rule in a sync container.

import { andThen, type MaybePromise } from '../basics/promises.ts';
import { membersOf } from '../basics/values.ts';
import { isPure, onlyIfAwaited, report } from '../schema/checks.ts';
import { is, RUN, type Run, type Schema, type SchemaOf, type Step } from '../schema/form.ts';
import { OMITTED, OUR_RUN, STAGE } from '../schema/marks.ts';
import { childrenOf, copyOf, mapChildren } from '../schema/nested.ts';
import type { Config, Dataset, Issue } from '../schema/types.ts';

/** A rule that waits for its stage. It passes through a container among the issues, and so learns its path. */
interface Waiting extends Issue {
  stage: number;
  judge(): MaybePromise<Dataset>;
}

interface Result extends Dataset {
  /** A parent hands in a list if it will run the later stages itself. */
  waiting?: Waiting[] | undefined;
}

/** A copy of a pipe or a container with other children. It is async if one of them is. */
export function rebuilt(schema: Schema, changes: Partial<Schema> & Record<PropertyKey, unknown>): Schema {
  const own = schema[RUN];
  // `v.pick` and its kin copy a schema, and count on `~run` to read the copy.
  function run(this: Schema, dataset: Result, config: Config): MaybePromise<Result> {
    const result = is(this, 'pipe') ? runPipe(this, dataset, config) : runContainer(this, own, dataset, config);
    return onlyIfAwaited(dataset.waiting ? result : andThen(result, runStages));
  }
  const copy = copyOf(
    schema,
    isRebuilt(schema) && !changes.pipe ? changes : { ...changes, [RUN]: run, [OUR_RUN]: run },
  );
  copy.async ||= childrenOf(copy).some((child) => child.async);
  return copy;
}

/** The schema itself if its children stay. A sync container does not wait for an async child, so that is a change too. */
export function unlessSame(schema: Schema, changes: Partial<Schema>): Schema {
  const [before, after] = [childrenOf(schema), childrenOf({ ...schema, ...changes })];
  const isSame = (child: Step, index: number): boolean => child === before[index] && (schema.async || !child.async);
  return before.length === after.length && after.every(isSame) ? schema : rebuilt(schema, changes);
}

export function isRebuilt(step: Step): boolean {
  return step.kind === 'schema' && step[OUR_RUN] === step[RUN];
}

function runChild(child: Step, dataset: Dataset, config: Config): MaybePromise<Result> {
  const handed: Result = { ...dataset, waiting: isRebuilt(child) ? [] : undefined };
  return child[RUN](handed, config);
}

function runPipe({ pipe }: SchemaOf<'pipe'>, input: Dataset, config: Config): MaybePromise<Result> {
  const waiting: Waiting[] = [];
  const runStep = (step: Step, dataset: Dataset): MaybePromise<Dataset> => {
    if (step.kind === 'metadata') return dataset;
    if (dataset.issues) {
      if (step.kind !== 'validation') return { ...dataset, typed: false };
      if (config.abortEarly || config.abortPipeEarly || !(step.paths || isPure(step))) return dataset;
    }
    const stage = step[STAGE];
    if (stage) {
      const { value } = dataset;
      const judge = (): MaybePromise<Dataset> => step[RUN]({ typed: true, value }, config);
      waiting.push({ kind: 'validation', type: step.type, input: value, expected: null, message: '', stage, judge });
      return dataset;
    }
    return andThen(runChild(step, dataset, config), (result) => {
      for (const rule of result.waiting ?? []) waiting.push(rule);
      return result;
    });
  };
  let result: MaybePromise<Dataset> = input;
  for (const step of pipe) result = andThen(result, (dataset: Dataset) => runStep(step, dataset));
  return andThen(result, (dataset) => ({ ...dataset, waiting }));
}

/**
 * Runs valibot's own code for the container, over stand-ins for its children. A child that answers with a promise passes
 * for now, and the code runs again once the answer is there. No child runs twice.
 */
function runContainer(schema: Schema, own: Run, { value }: Dataset, config: Config): MaybePromise<Result> {
  // These return the result of one child as it is. The others collect their children's issues.
  const collects = !is(schema, 'optional', 'required', 'lazy', 'union', 'variant');
  const answers: MaybePromise<Result>[][] = [];

  const attempt = (): MaybePromise<Result> => {
    const pending: Promise<unknown>[] = [];
    let count = 0;
    let stopped = false;
    const standIn = (child: Schema): Schema => {
      const known = answers[count] ?? [];
      answers[count++] = known;
      let calls = 0;
      const run: Run = (dataset) => {
        const call = calls++;
        if (stopped) return { ...dataset, typed: true };
        const answer = known[call] ?? runChild(child, dataset, config);
        known[call] = answer;
        if (answer instanceof Promise) {
          pending.push(answer.then((result) => known.splice(call, 1, result)));
          return { ...dataset, typed: true };
        }
        stopped = Boolean(collects && config.abortEarly && answer.issues);
        const issues = [...(answer.issues ?? []), ...((collects && answer.waiting) || [])];
        // A container changes the paths that it is given.
        const copies = issues.map((issue) => ({ ...issue, path: issue.path && [...issue.path] }));
        return { ...answer, issues: copies.length > 0 ? copies : undefined };
      };
      // A variant runs the options of a variant inside it by itself.
      const nested = is(schema, 'variant') && is(child, 'variant') && mapChildren(child, standIn);
      return { ...child, ...nested, [RUN]: run };
    };
    const runWith = (changes: Partial<Schema>): MaybePromise<Dataset> =>
      own.call({ ...schema, ...changes }, { value }, { ...config, abortEarly: false });
    const result = is(schema, 'lazy')
      ? andThen(schema.getter(value), (target) => runWith({ getter: () => target && standIn(target) }))
      : runWith(mapChildren(withOmittedEntries(schema), standIn));
    return andThen(result, (dataset) => (pending.length > 0 ? Promise.all(pending).then(attempt) : dataset));
  };

  return andThen(attempt(), (result) => {
    if (!collects) return result;
    if (result.value !== value) for (const key of omittedKeysOf(schema)) delete membersOf(result.value)[key];
    const issues = result.issues?.filter((issue) => !isWaiting(issue)).slice(0, config.abortEarly ? 1 : undefined);
    return { ...result, issues: issues?.length ? issues : undefined, waiting: result.issues?.filter(isWaiting) };
  });
}

function isWaiting(issue: Issue): issue is Waiting {
  return 'judge' in issue;
}

export function omittedKeysOf({ [OMITTED]: omitted }: Schema): string[] {
  return omitted ? [...omitted.refused, ...omitted.stripped] : [];
}

/** With an entry for each omitted key, valibot neither takes it for an unknown one nor keeps it as one. */
function withOmittedEntries(object: Schema): Schema {
  const { entries, [OMITTED]: omitted } = object;
  if (!entries || !omitted) return object;
  const entryFor = (key: string): Schema => {
    const run: Run = (dataset, config) => {
      const { value } = dataset;
      if (!omitted.refused.includes(key) || value === undefined || (value === null && !omitted.refusesNull)) {
        return { typed: true, value };
      }
      const refusal = { ...object, type: 'not_allowed', expects: 'never', message: undefined };
      report(refusal, 'key', dataset, config, { input: key }).reason = 'not_allowed';
      return dataset;
    };
    return { kind: 'schema', type: 'optional', '~standard': object['~standard'], [RUN]: run };
  };
  const keys = omittedKeysOf(object);
  const inOrder = omitted.order.filter((key) => keys.includes(key) || Object.hasOwn(entries, key));
  return { ...object, entries: { ...Object.fromEntries(inOrder.map((key) => [key, entryFor(key)])), ...entries } };
}

/** A rule runs only if every earlier stage has passed, and so has its own field. */
function runStages({ waiting = [], ...first }: Result): MaybePromise<Dataset> {
  if (first.issues) return first;
  const issues: Issue[] = [];
  const failedFields = new Set<string>();
  let failedStage = Infinity;
  let done: MaybePromise<unknown>;
  for (const { stage, judge, path = [] } of waiting.toSorted((a, b) => a.stage - b.stage)) {
    const field = path.map(({ key }) => String(key)).join('\0');
    const note = (result: Dataset): void => {
      for (const issue of result.issues ?? []) {
        const whole = [...path, ...(issue.path ?? [])];
        issues.push({ ...issue, path: whole.length > 0 ? whole : undefined });
        failedFields.add(field);
        failedStage = stage;
      }
    };
    done = andThen(done, () => stage <= failedStage && !failedFields.has(field) && andThen(judge(), note));
  }
  return andThen(done, () => (issues.length > 0 ? { ...first, issues } : first));
}
