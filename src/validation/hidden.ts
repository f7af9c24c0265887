// Looks inside an opaque schema once, for what the runner cannot see while that schema runs its own code.
import { mistake, warnOfMistake } from '../basics/mistake.ts';
import { isContainer } from '../basics/values.ts';
import { isAction, statefulPatternOf } from '../schema/actions.ts';
import { contains } from '../schema/children.ts';
import type { Action, Schema } from '../schema/types.ts';
import type { Hidden } from './types.ts';

const INSIDE = 'inside v.message, v.config, v.fallback, v.cache or a schema with a `~run` of its own';

export function hiddenIn(opaque: Schema): Hidden {
  const all: (Schema | Action)[] = [];
  contains(opaque, (each) => {
    all.push(each);
    return false;
  });
  const schemas = all.filter((each) => !isAction(each));
  const actions = all.filter(isAction);

  const isAsync = (each: Schema | Action): boolean => each.async;
  if (all.some(isAsync) && schemas.some((schema) => !schema.async && contains(schema, isAsync))) {
    throw mistake(`an async rule ${INSIDE} would not be awaited. Make every schema around it async, up to that one.`);
  }
  if (actions.some(({ stage }) => stage > 0)) {
    throw mistake(`a later stage ${INSIDE} would run too soon. Leave that call out.`);
  }
  const isPersonal = (each: Schema | Action): boolean => isAction(each) && each.rule?.readsRequest === 'yes';
  if (schemas.some((schema) => schema.kind === 'opaque' && schema.cached && contains(schema, isPersonal))) {
    throw cachedRequest();
  }
  const patterns = actions.flatMap((action) => statefulPatternOf(action) ?? []);
  for (const pattern of patterns) {
    warnOfMistake(`the pattern ${pattern} ${INSIDE} refuses every second item of a list. Leave out its flag g or y.`);
  }
  return {
    hasCallback: actions.some(({ kind, plain }) => kind === 'validation' && !plain),
    hasLazy: schemas.some(({ kind }) => kind === 'lazy'),
    sharesValues: schemas.some(sharesValue),
    patterns,
  };
}

function cachedRequest(): Error {
  return mistake(
    "a rule that reads the request is inside v.cache, where one caller's verdict would serve another. " +
      'Write v.pipe(v.cache(…), rule).',
  );
}

/** What a rule inside `v.cache` gets in place of the request, if its parameters did not show that it reads one. */
export const HIDDEN_REQUEST: object = /* @__PURE__ */ new Proxy(
  {},
  {
    get() {
      throw cachedRequest();
    },
  },
);

function sharesValue(schema: Schema): boolean {
  if (isContainer(schema.default) || isContainer(schema.fallback?.value)) return true;
  // What a getter that reads its input will give is not known.
  return schema.kind === 'lazy' ? schema.readsInput : schema.kind === 'opaque' && schema.cached;
}
