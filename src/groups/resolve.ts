// Rebuilds a model for a selection of groups. What no group touches is kept as it is.
import { optional } from 'valibot';
import { andThen } from '../basics/eventually.ts';
import { mistake } from '../basics/mistake.ts';
import { runAsValibot } from '../validation/bridge.ts';
import { mayBeMissing } from '../validation/nodes.ts';
import {
  asSchema,
  contains,
  coreOf,
  type Item,
  isChoice,
  isGrouped,
  isSealed,
  isWalked,
  itemOf,
  omittedKeys,
} from '../validation/valibot.ts';
import { adaptKeyed } from './keyed.ts';
import { type FieldMark, isField, isResolved, isRule, RESOLVED, type RuleMark } from './marks.ts';
import { isMisled, isReshaped } from './reshaped.ts';
import { branchFor, type Definitions, type Selection } from './selection.ts';

interface Job {
  definitions: Definitions;
  selection: Selection;
  /** What is rebuilt already, whole and partial, so that a recursive model stays one cycle. */
  done: [whole: WeakMap<Item, Item | undefined>, partial: WeakMap<Item, Item | undefined>];
}

/** The position in the model: its path for messages, and whether objects become partial there. */
interface At {
  path: string;
  partial: boolean;
}

export function resolveModel(definitions: Definitions, selection: Selection, model: Item, partial: boolean): Item {
  const job: Job = { definitions, selection, done: [new WeakMap(), new WeakMap()] };
  const rebuilt = present(job, model, { path: '', partial });
  const root = partial ? withoutDefault(rebuilt) : rebuilt;
  // This also opens the lazy schemas that can be opened, so that their mistakes show now.
  const async = contains(root, (item) => item.async === true);
  const copy = async && !isSealed(root) ? copyOf(root, { async }, []) : asSchema({ ...root });
  return Object.assign(copy, { [RESOLVED]: true });
}

function nameOf({ path }: At): string {
  return path ? `the field "${path}"` : 'the model';
}

/** Resolves a schema in a position that cannot be left out. */
function present(job: Job, schema: Item, at: At): Item {
  const resolved = resolve(job, schema, at);
  if (resolved) return resolved;
  throw mistake(
    `${nameOf(at)} has no branch for ${job.selection.label}, and only a key of an object can be left out. ` +
      'Give it a `default` branch, or move the g.field up to the key.',
  );
}

/** `undefined` if the group lacks the field. */
function resolve(job: Job, schema: Item, at: At): Item | undefined {
  const done = job.done[at.partial ? 1 : 0];
  if (!done.has(schema)) done.set(schema, rebuild(job, schema, at));
  return done.get(schema);
}

function rebuild(job: Job, schema: Item, at: At): Item | undefined {
  if (isResolved(schema) && !contains(schema, isGrouped)) return schema;
  if (isSealed(schema)) return unchangeable(schema, at);
  if (schema.pipe) return rebuildPipe(job, schema, schema.pipe, at);
  if (isField(schema)) return chooseBranch(job, schema, at);
  if (schema.getter) return rebuildLazy(job, schema, schema.getter, at);
  if (!schema.wrapped) return rebuildContainer(job, schema, at);
  const wrapped = resolve(job, schema.wrapped, at);
  return wrapped === schema.wrapped ? schema : wrapped && copyOf(schema, { wrapped }, [wrapped]);
}

function unchangeable(schema: Item, at: At): Item {
  if (!contains(schema, isGrouped) && !(at.partial && coreOf(schema).entries)) return schema;
  throw mistake(
    `${nameOf(at)} is inside v.message, v.config, v.fallback or v.cache, where a group cannot reach it. ` +
      'Move that call to the inside of the g.field, or around the result of g.resolve.',
  );
}

function checkOwner(job: Job, mark: FieldMark | RuleMark, at: At): void {
  if (mark['~grouped'] === job.definitions) return;
  throw mistake(`${nameOf(at)} uses the groups of another defineGroups. Resolve it with that one's g.resolve first.`);
}

function chooseBranch(job: Job, field: FieldMark, at: At): Item | undefined {
  checkOwner(job, field, at);
  const branch = field.branches[branchFor(job.definitions, job.selection, Object.keys(field.branches), nameOf(at))];
  return branch && resolve(job, branch, at);
}

function rebuildLazy(job: Job, schema: Item, original: NonNullable<Item['getter']>, at: At): Item {
  // A bundler turns `const` into `var`, so a schema that is defined further down may still be `undefined`.
  const open = (input?: unknown) => andThen(original(input), (target) => target && present(job, target, at));
  // The runner tells by the getter's length whether it depends on the input.
  return copyOf(schema, { getter: original.length === 0 ? () => open() : open }, []);
}

function rebuildContainer(job: Job, schema: Item, at: At): Item {
  const changes: Partial<Item> = {};
  const children: Item[] = [];
  let changed = false;
  const note = (before: Item, after: Item): Item => {
    changed ||= before !== after;
    children.push(after);
    return after;
  };
  // Array items and the options of a union stay whole.
  const inner = { path: at.path, partial: at.partial && /object|record|intersect/.test(schema.type) };
  const child = (before: Item): Item => {
    const after = present(job, before, inner);
    return note(before, inner.partial ? withoutDefault(after) : after);
  };

  if (schema.entries) {
    const omitted: string[] = [];
    changes.entries = {};
    for (const [key, before] of Object.entries(schema.entries)) {
      const after = resolve(job, before, { ...inner, path: at.path ? `${at.path}.${key}` : key });
      if (after) changes.entries[key] = note(before, at.partial ? asOptional(after) : after);
      else omitted.push(key);
    }
    if (omitted.length > 0)
      changes['~omitted'] = { order: Object.keys(schema.entries), keys: omitted, strip: job.selection.strip };
  }
  if (schema.items) changes.items = schema.items.map(child);
  if (isChoice(schema)) changes.options = schema.options.map(child);
  if (schema.type === 'intersect') changes.options = withSameOmissions(changes.options as Item[]);
  for (const slot of ['item', 'key', 'value', 'rest'] as const) {
    const before = schema[slot];
    if (typeof before === 'object') changes[slot] = child(before);
  }
  return changed || changes['~omitted'] ? copyOf(schema, changes, children) : schema;
}

/** A loose side of an intersection would hand on a field that the group has taken from another. */
function withSameOmissions(sides: Item[]): Item[] {
  const taken = sides.flatMap(omittedKeys);
  return sides.map((side) => {
    const keys = taken.filter((key) => !Object.hasOwn(side.entries ?? {}, key));
    if (keys.length === 0 || !/^(loose_object|object_with_rest|record)$/.test(side.type) || side.pipe || isSealed(side))
      return side;
    // The side that had the field refuses it, so any other need only drop it.
    return copyOf(side, { '~omitted': { order: [], strip: true, ...side['~omitted'], keys } }, []);
  });
}

/** For a patch: a key that is not sent stays out, and a `null` stays `null`. */
function asOptional(schema: Item): Item {
  const bare = withoutDefault(schema);
  if (mayBeMissing(bare) && bare.default === undefined && !('fallback' in bare)) return bare;
  const wrapper = itemOf(optional(bare as never));
  return bare.async ? copyOf(wrapper, {}, [bare]) : wrapper;
}

function withoutDefault(schema: Item): Item {
  // The steps of a pipe count on the default, so there only the wrapper above keeps it from being filled in.
  if (!schema.wrapped || schema.pipe || isResolved(schema) || isSealed(schema)) return schema;
  const wrapped = withoutDefault(schema.wrapped);
  return wrapped === schema.wrapped && schema.default === undefined
    ? schema
    : copyOf(schema, { wrapped, default: undefined }, [wrapped]);
}

function rebuildPipe(job: Job, schema: Item, pipe: [Item, ...Item[]], at: At): Item | undefined {
  const [head, ...tail] = pipe;
  const first = resolve(job, head, at);
  if (!first) return undefined;

  let [before, after] = [head, first];
  const items: Item[] = [];
  for (const item of tail.flatMap((each) => (isRule(each) ? actionsOf(job, each, at) : each))) {
    const reshaped = before !== after && isReshaped(before, at.partial);
    if (reshaped && isMisled(item, before, at.partial)) {
      throw mistake(
        `${nameOf(at)} has a "${item.type}" on an object that ${job.selection.label} reshapes, so its input type would lie. ` +
          'Write v.pipe(g.resolve(model, group), …), or use a v.partialCheck that names the innermost keys.',
      );
    }
    if (item.kind === 'schema') [before, after] = [item, present(job, item, at)];
    const kept = item.kind === 'schema' ? after : reshaped && item.paths ? adaptKeyed(item, after, at.partial) : item;
    if (kept) items.push(kept);
  }
  const same = first === head && items.length === tail.length && items.every((item, index) => item === tail[index]);
  return same ? schema : copyOf(first, { pipe: [first, ...items] }, items);
}

function actionsOf(job: Job, rule: RuleMark, at: At): Item[] {
  checkOwner(job, rule, at);
  const stage = Math.min(...rule.groups.map((name) => job.selection.stages.get(name) ?? Infinity));
  if (stage === Infinity) return [];
  return stage === 0 ? rule.actions : rule.actions.map((action) => ({ ...action, '~stage': stage }));
}

/** A changed copy. The runner runs it wherever it can, because valibot knows neither stages nor fields left out. */
function copyOf(schema: Item, changes: Partial<Item>, children: Item[]): Item {
  const copy = { ...schema, ...changes };
  if (!isWalked(copy)) return asSchema(copy);
  return asSchema({ ...copy, async: copy.async || children.some((child) => child.async), '~run': runAsValibot });
}
