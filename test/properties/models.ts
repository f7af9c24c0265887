// Generated models with groups. Each is plain data, from which come a valibot schema and values that it mostly takes.
import fc from 'fast-check';
import { defineGroups } from 'lambda-gate';
import * as v from 'valibot';

export const GROUPS = {
  create: { followedBy: ['stored'] },
  stored: {},
  update: {},
  patch: { extends: ['update'], partial: true },
  admin: {},
  adminPatch: { extends: ['patch', 'admin'] },
  view: { strip: true },
};
export const g = defineGroups(GROUPS);
export const group = fc.constantFrom('create', 'update', 'patch', 'admin', 'adminPatch', 'view');

// Few keys and values, so that the options of a choice often meet.
const key = fc.constantFrom('a', 'b', 'c');
const word = fc.constantFrom('x', 'y', 'z', 'xy');

const LEAVES = {
  string: [v.string, word],
  number: [v.number, fc.constantFrom(0, 1, 2.5)],
  boolean: [v.boolean, fc.boolean()],
  date: [v.date, fc.constantFrom(0, 1e12).map((time) => new Date(time))],
  bigint: [v.bigint, fc.constantFrom(1n, 7212345678901234567n)],
};
const CONTAINERS = {
  object: { strip: v.object, keep: v.looseObject, refuse: v.strictObject, rest: v.objectWithRest },
  tuple: { strip: v.tuple, keep: v.looseTuple, refuse: v.strictTuple, rest: v.tupleWithRest },
};
const EMPTIES = 'optional exactOptional undefinedable nullable nullish nonOptional nonNullable nonNullish'.split(' ');

/** Each of these must change no verdict. */
const TRANSPARENT = {
  lazy: (schema) => v.lazy(() => schema),
  lazyOfInput: (schema) => v.lazy((_input) => schema),
  lazyAsync: (schema) => v.lazyAsync(async () => schema),
  pipe: (schema) => v.pipe(schema, v.description('"')),
};
export const HIDING = {
  message: (schema) => v.message(schema, 'No.'),
  config: (schema) => v.config(schema, {}),
  cache: (schema) => v.cache(schema),
  fallback: (schema) => v.fallback(schema, ['fallback']),
};

/** `leaves` and `collections` narrow what may occur. With no `groups`, nothing is async either. */
export function models({ leaves = Object.keys(LEAVES), collections = ['map', 'set'], groups = true, depth = 3 } = {}) {
  const of = (kind, parts) => fc.record({ kind: fc.constant(kind), ...parts }, { noNullPrototype: true });
  const rule = fc.record({
    refuses: word,
    group: groups ? fc.constantFrom(undefined, 'create', 'stored', 'update', 'admin') : fc.constant(undefined),
    how: fc.constantFrom('plain', 'check', ...(groups ? ['async'] : [])),
  });
  const leaf = fc.oneof(
    { weight: 3, arbitrary: of('leaf', { type: fc.constant('string'), rules: fc.array(rule, { maxLength: 2 }) }) },
    { weight: 3, arbitrary: of('leaf', { type: fc.constantFrom(...leaves), rules: fc.constant([]) }) },
    of('any', {}),
  );

  const { model } = fc.letrec((tie) => {
    const inner = tie('model');
    const branches = fc.dictionary(fc.constantFrom('update', 'patch', 'view', 'create', 'default'), inner, {
      maxKeys: 2,
    });
    const field = fc.record({
      model: groups ? fc.oneof(inner, of('field', { branches })) : inner,
      required: groups ? fc.constantFrom(false, false, false, true) : fc.constant(false),
    });
    const rest = fc.oneof({ weight: 4, arbitrary: fc.constantFrom('strip', 'keep', 'keep', 'refuse') }, inner);
    const object = of('object', { fields: fc.dictionary(key, field, { maxKeys: 2 }), rest });
    const options = fc.array(fc.oneof({ weight: 2, arbitrary: object }, inner), { minLength: 2, maxLength: 2 });
    const tagged = (option, tag) => ({ ...option, fields: { ...option.fields, k: { model: { kind: 'tag', tag } } } });
    const hidden = () => models({ leaves, collections, groups: false, depth: 1 });

    return {
      model: fc.oneof(
        { maxDepth: depth, depthSize: 'large' },
        { weight: 2, arbitrary: leaf },
        { weight: 4, arbitrary: object },
        { weight: 3, arbitrary: of('union', { options }) },
        { weight: 3, arbitrary: of('intersect', { options }) },
        of('variant', {
          options: fc.tuple(object, object).map((both) => both.map((each, at) => tagged(each, `t${at}`))),
        }),
        of('tuple', { items: fc.array(inner, { minLength: 1, maxLength: 2 }), rest }),
        ...['array', 'record', ...collections].map((kind) => of(kind, { inner })),
        { weight: 2, arbitrary: of('empty', { name: fc.constantFrom(...EMPTIES), inner }) },
        of('empty', { name: fc.constantFrom('optional', 'nullable', 'nullish'), inner: leaf, default: word }),
        {
          weight: 2,
          arbitrary: of('transparent', {
            name: fc.constantFrom(...Object.keys(TRANSPARENT).filter((name) => groups || name !== 'lazyAsync')),
            inner,
          }),
        },
        ...(groups ? [of('hidden', { name: fc.constantFrom(...Object.keys(HIDING)), inner: hidden() })] : []),
      ),
    };
  });
  return model;
}

/** `onRule` is told of each call of a rule that has a callback. */
export function schemaOf(model, onRule = (_rule) => {}) {
  const make = (inner) => schemaOf(inner, onRule);
  const each = (object, map) => Object.fromEntries(Object.entries(object).map(([name, one]) => [name, map(one)]));
  const withRest = (parts) =>
    typeof model.rest === 'string'
      ? CONTAINERS[model.kind][model.rest](parts)
      : CONTAINERS[model.kind].rest(parts, make(model.rest));
  const actionOf = (rule) => {
    const passes = (text) => {
      onRule(rule);
      return text !== rule.refuses;
    };
    const actions = {
      plain: v.notValue(rule.refuses),
      check: v.check(passes),
      async: v.checkAsync(async (text) => passes(text)),
    };
    return rule.group ? g.rule(rule.group, actions[rule.how]) : actions[rule.how];
  };

  switch (model.kind) {
    case 'leaf': {
      const pipe = model.rules.some(({ group, how }) => how === 'async' && !group) ? v.pipeAsync : v.pipe;
      const leaf = LEAVES[model.type][0]();
      return model.rules.length > 0 ? pipe(leaf, ...model.rules.map(actionOf)) : leaf;
    }
    case 'any':
      return v.unknown();
    case 'tag':
      return v.literal(model.tag);
    case 'field':
      return g.field(each(model.branches, make));
    case 'object':
      return withRest(
        each(model.fields, (field) => (field.required ? g.required(make(field.model)) : make(field.model))),
      );
    case 'tuple':
      return withRest(model.items.map(make));
    case 'array':
    case 'set':
      return Reflect.get(v, model.kind)(make(model.inner));
    case 'record':
    case 'map':
      return Reflect.get(v, model.kind)(v.string(), make(model.inner));
    case 'union':
    case 'intersect':
      return Reflect.get(v, model.kind)(model.options.map(make));
    case 'variant':
      return v.variant('k', model.options.map(make));
    case 'empty':
      return Reflect.get(v, model.name)(make(model.inner), model.default);
    case 'transparent':
      return TRANSPARENT[model.name](make(model.inner));
    default:
      return HIDING[model.name](g.resolve(make(model.inner), 'update'));
  }
}

const junk = fc.oneof(
  word,
  fc.constantFrom(1, null, true),
  fc.dictionary(key, word, { maxKeys: 2, noNullPrototype: true }),
);

/** Values for all groups at once, so that many have a key which some group lacks. */
export function valuesOf(model) {
  return fc.oneof({ weight: 20, arbitrary: fitting(model) }, junk);
}

function fitting(model) {
  const few = (inner) => fc.array(valuesOf(inner), { maxLength: 2 });
  const byKey = (values) => fc.dictionary(key, values, { maxKeys: 2, noNullPrototype: true });
  const others = typeof model.rest === 'object' ? valuesOf(model.rest) : junk;
  const seldom = (values, otherwise) => fc.oneof({ weight: 3, arbitrary: fc.constant(otherwise) }, values);

  switch (model.kind) {
    case 'leaf':
      return LEAVES[model.type][1];
    case 'any':
      return junk;
    case 'tag':
      return fc.constant(model.tag);
    case 'field':
      return fc.oneof(word, ...Object.values(model.branches).map(valuesOf));
    case 'object': {
      const fields = Object.fromEntries(
        Object.entries(model.fields).map(([name, field]) => [name, valuesOf(field.model)]),
      );
      return fc
        .tuple(seldom(byKey(others), {}), fc.record(fields), seldom(key, undefined))
        .map(([more, known, left]) =>
          Object.fromEntries(Object.entries({ ...more, ...known }).filter(([name]) => name !== left)),
        );
    }
    case 'tuple':
      return fc.tuple(fc.tuple(...model.items.map(valuesOf)), seldom(fc.tuple(others), [])).map((both) => both.flat());
    case 'array':
      return few(model.inner);
    case 'set':
      return few(model.inner).map((items) => new Set(items));
    case 'record':
      return byKey(valuesOf(model.inner));
    case 'map':
      return byKey(valuesOf(model.inner)).map((object) => new Map(Object.entries(object)));
    case 'union':
    case 'variant':
    case 'intersect': {
      const each = model.options.map(valuesOf);
      const isObject = (value) => value?.constructor === Object;
      return fc.oneof(
        ...each,
        fc.tuple(...each).map(([a, b]) => (isObject(a) && isObject(b) ? { ...a, ...b } : a)),
      );
    }
    case 'empty':
      return fc.oneof({ weight: 3, arbitrary: valuesOf(model.inner) }, fc.constant(null));
    default:
      return valuesOf(model.inner);
  }
}

export function withValues(generated, count = 4) {
  return generated.chain((model) =>
    fc.tuple(fc.constant(model), fc.array(valuesOf(model), { minLength: count, maxLength: count })),
  );
}
