// What each kind of schema becomes as a node.
import { mistake } from '../basics/mistake.ts';
import { isAction, itemTestOf, parsesJson, statefulPatternOf } from '../schema/actions.ts';
import { contains } from '../schema/children.ts';
import { coreOf, isChoice, mayTakeAnyObject, takesAnything } from '../schema/questions.ts';
import type { Key, Schema, SchemaOf, Rest as SchemaRest } from '../schema/types.ts';
import { sidesAgreeingOnBlanks } from './blanks.ts';
import { converterFor } from './conversion.ts';
import { hiddenIn } from './hidden.ts';
import { integerTypeOf } from './integers.ts';
import { type Reading, unconverted } from './reading.ts';
import { ANYTHING, sieveFor } from './sieve.ts';
import {
  type KeyKind,
  mayOmit,
  NOTHING_TAKEN,
  namedKeys,
  type Taken,
  takenAt,
  withDeclarers,
  withTaker,
} from './taken.ts';
import type { Field, Node, Others, Shape, Step, Tag } from './types.ts';

/** How one node is being built. */
export interface Building {
  reading: Reading;
  taken: Taken;
  /** Gives the node of a schema that is inside this one. */
  child(schema: Schema, taken: Taken, reading?: Reading): Node;
}

export function shapeOf(schema: Schema, building: Building): Shape {
  const { reading, taken, child } = building;
  if (taken.lazies.size > 0 && looksInside(schema)) return { kind: 'waiting', alone: child(schema, NOTHING_TAKEN) };
  if (taken !== NOTHING_TAKEN && mayRenameKeys(schema) && !sieved.has(schema))
    return withOutputSieved(schema, building);

  switch (schema.kind) {
    case 'leaf':
      if (taken === NOTHING_TAKEN || !looksInside(schema)) return { kind: 'leaf', integers: integerTypeOf(schema) };
      return takesAnything(schema) ? { kind: 'lazy', lazy: sieveFor(taken) } : thenSieved(schema, building);
    // The code of a `g.field` that no group has reached throws the mistake.
    case 'field':
    case 'custom':
      return taken === NOTHING_TAKEN ? { kind: 'custom' } : thenSieved(schema, building);
    case 'opaque':
      return opaqueShape(schema, building);
    case 'pipe':
      return pipeShape(schema, building);
    case 'optional':
    case 'required':
      return { kind: schema.kind, inner: child(schema.inner, taken), null: schema.null, undefined: schema.undefined };
    case 'object':
      return {
        kind: 'object',
        ...fieldsOf(schema, building),
        ...othersOf(schema.rest, 'names', building),
        keys: undefined,
      };
    case 'record': {
      const keys = child(schema.key, NOTHING_TAKEN, unconverted(reading));
      return { kind: 'object', ...fieldsOf(NO_FIELDS, building), ...othersOf(schema.value, 'names', building), keys };
    }
    case 'array':
      return { kind: 'array', items: [], ...othersOf(schema.item, 'indexes', building) };
    case 'tuple': {
      const items = schema.items.map((item, index) => child(item, takenAt(taken, 'indexes', index)));
      return { kind: 'array', items, ...othersOf(schema.rest, 'indexes', building) };
    }
    case 'map':
      return { kind: 'map', keys: child(schema.key, NOTHING_TAKEN), ...othersOf(schema.value, 'names', building) };
    case 'set':
      return { kind: 'set', ...othersOf(schema.item, 'indexes', building) };
    case 'union':
    case 'intersect': {
      const inside = takenInside(schema, building);
      const options =
        schema.kind === 'intersect' && reading.blankAsNull ? sidesAgreeingOnBlanks(schema.options) : schema.options;
      return { kind: schema.kind, options: options.map((option) => child(option, inside)) };
    }
    case 'variant': {
      const inside = takenInside(schema, building);
      const options = taggedOptionsOf(schema, []);
      return {
        kind: 'variant',
        options: options.map(({ option }) => child(option, inside)),
        tags: options.map(({ option, keys }) => keys.map((key) => tagOf(option, key, building))),
      };
    }
    case 'lazy':
      return { kind: 'lazy', lazy: schema };
  }
}

/** Whether a value with keys may end at this schema, as opposed to being refused or handed on. */
function looksInside(schema: Schema): boolean {
  const { kind } = schema;
  if (kind === 'leaf') return mayTakeAnyObject(schema);
  return kind !== 'pipe' && kind !== 'optional' && kind !== 'required' && kind !== 'lazy' && !isChoice(schema);
}

function takenInside(choice: SchemaOf<'union' | 'variant' | 'intersect'>, { reading, taken }: Building): Taken {
  // valibot runs the choices inside an opaque schema, and a rehearsal follows valibot.
  if (reading.rehearsal) return taken;
  return withTaker(choice.kind === 'intersect' ? withDeclarers(taken, choice.options) : taken, choice);
}

function sieveStep(taken: Taken, { reading, child }: Building): Step & { node: Node } {
  const flatKeys = reading.from === 'text';
  return { action: undefined, node: child(ANYTHING, taken, { ...unconverted(reading), flatKeys }) };
}

/** A schema that gives back the very value that it has checked. */
function thenSieved(schema: Schema, building: Building): Shape {
  return { kind: 'pipe', first: building.child(schema, NOTHING_TAKEN), steps: [sieveStep(building.taken, building)] };
}

/** Marks the copy that stands beside the sieve. */
const sieved = new WeakSet<Schema>();

function mayRenameKeys(schema: Schema): boolean {
  return (schema.kind === 'record' || schema.kind === 'map') && schema.key.kind !== 'leaf';
}

/** A key schema that trims makes `role` of ` role`, which only the output shows. */
function withOutputSieved(schema: Schema, building: Building): Shape {
  const own = { ...schema };
  sieved.add(own);
  const sieve = sieveStep(withDeclarers(building.taken, [schema]), building);
  return { kind: 'pipe', first: building.child(own, building.taken), steps: [sieve] };
}

function opaqueShape(schema: SchemaOf<'opaque'>, building: Building): Shape {
  const { visible } = schema;
  const outer = !sieved.has(schema) && hidesOmissions(visible) ? withTaker(building.taken, visible) : building.taken;
  const taken = withDeclarers(outer, [visible]);
  if (taken === NOTHING_TAKEN) return { kind: 'opaque', visible, hidden: hiddenIn(schema), outline: undefined };

  const behind = { ...schema };
  sieved.add(behind);
  const sieve = sieveStep(taken, building);
  const own = { action: undefined, node: building.child(behind, NOTHING_TAKEN) };
  // The nested keys of a query or a form show only in the output.
  return { kind: 'pipe', first: sieve.node, steps: building.reading.from === 'text' ? [own, sieve] : [own] };
}

/** Whether code other than the runner's would run an object that a group has taken keys from, or a choice around one. */
function hidesOmissions(visible: Schema): boolean {
  return (
    mayOmit(visible) &&
    contains(visible, (each) => {
      if (isAction(each) || each.rebuilt) return false;
      return each.kind === 'object' ? each.omitted !== undefined : isChoice(each) && mayOmit(each);
    })
  );
}

function pipeShape({ first, steps }: SchemaOf<'pipe'>, { reading, taken, child }: Building): Shape {
  const schemas = [first, ...steps].flatMap((step) => (isAction(step) ? [] : step));
  const takenFrom = (schema: Schema): Taken =>
    withDeclarers(
      taken,
      schemas.filter((other) => other !== schema),
    );
  // A later schema gets what the pipe has made, which is no longer the request's text, but may be JSON again.
  const isJson = (reading.from === 'json' || reading.from === 'text' || reading.isDefault) && steps.some(parsesJson);
  const laterReading: Reading = isJson ? { ...reading, from: 'json' } : unconverted(reading);
  return {
    kind: 'pipe',
    first: child(first, takenFrom(first)),
    steps: steps
      .filter(({ kind }) => kind !== 'metadata')
      .map((step) =>
        isAction(step)
          ? { action: step, itemTest: itemTestOf(step), pattern: statefulPatternOf(step) }
          : { action: undefined, node: child(step, takenFrom(step), laterReading) },
      ),
  };
}

type Declared = Pick<SchemaOf<'object'>, 'fields' | 'omitted'>;

const NO_FIELDS: Declared = { fields: new Map(), omitted: undefined };

/** The fields that a group has, and those that it refuses, in the order of the model. */
function fieldsOf({ fields, omitted }: Declared, { taken, child }: Building): { fields: Field[]; known: Set<string> } {
  const isStripped = new Map(taken.keys);
  for (const key of omitted?.keys ?? []) isStripped.set(key, omitted?.strip === true);
  const known = new Set([...fields.keys(), ...isStripped.keys()]);
  const judged = [...new Set([...(omitted?.order ?? []), ...known])].filter(
    (key) => fields.has(key) || isStripped.get(key) === false,
  );
  const fieldAt = (key: string): Field => {
    const schema = fields.get(key);
    return { key, node: schema && child(schema, takenAt(taken, 'names', key)), mustOwn: key in {} };
  };
  return { fields: judged.map(fieldAt), known };
}

function othersOf(rest: SchemaRest, kind: KeyKind, { reading, taken, child }: Building): Others {
  if (rest === 'strip' || rest === 'refuse') return { rest, restAt: undefined };
  const restAt = (key?: Key): Others['rest'] => {
    const below = takenAt(taken, kind, key);
    if (rest !== 'keep') return child(rest, below);
    return below === NOTHING_TAKEN ? rest : child(ANYTHING, below, unconverted(reading));
  };
  const named = namedKeys(taken, kind);
  return { rest: restAt(), restAt: named.length > 0 ? new Map(named.map((key) => [key, restAt(key)])) : undefined };
}

/** The objects of a variant and of those nested in it, each with the keys that pick it. */
function taggedOptionsOf(variant: SchemaOf<'variant'>, outerKeys: string[]): { option: Schema; keys: string[] }[] {
  const keys = [...outerKeys, variant.tagKey];
  return variant.options.flatMap((option) => {
    // valibot itself goes straight to the options of a nested variant, past any pipe or wrapper around it.
    const core = coreOf(option);
    return core.kind === 'variant' ? taggedOptionsOf(core, keys) : [{ option, keys }];
  });
}

function tagOf(option: Schema, key: string, { reading, child }: Building): Tag {
  const object = coreOf(option);
  const tag = object.kind === 'object' && object.fields.get(key);
  if (!tag) throw mistake(`an option of a variant lacks its key "${key}". Give every option that key, in every group.`);
  return { key, node: child(tag, NOTHING_TAKEN), mustOwn: key in {}, convert: converterFor(object, reading, []) };
}
