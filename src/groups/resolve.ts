// Rebuilds a model for a selection of groups. What no group touches is kept as it is.
import { optional } from 'valibot';
import { runAsValibot } from '../validation/bridge.ts';
import { andThen } from '../validation/eventually.ts';
import { mistake } from '../validation/mistake.ts';
import { mayBeMissing } from '../validation/nodes.ts';
import {
  asSchema,
  contains,
  coreOf,
  type Item,
  isChoice,
  isGrouped,
  isPure,
  isSealed,
  isWalked,
  itemOf,
} from '../validation/valibot.ts';
import { adaptKeyed } from './keyed.ts';
import { type FieldMark, isField, isRule, type RuleMark } from './marks.ts';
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

/** Marks the result of `g.resolve`, which an outer group leaves alone. A pipe that starts with it copies the mark. */
const RESOLVED = '~resolved';

export function resolveModel(definitions: Definitions, selection: Selection, model: Item, partial: boolean): Item {
  const job: Job = { definitions, selection, done: [new WeakMap(), new WeakMap()] };
  const root = present(job, model, { path: '', partial });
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
  if (RESOLVED in schema && !contains(schema, isGrouped)) return schema;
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
  const child = (before: Item): Item => note(before, present(job, before, inner));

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
  for (const slot of ['item', 'key', 'value', 'rest'] as const) {
    const before = schema[slot];
    if (typeof before === 'object') changes[slot] = child(before);
  }
  return changed || changes['~omitted'] ? copyOf(schema, changes, children) : schema;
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
  if (!schema.wrapped || schema.pipe || isSealed(schema)) return schema;
  const wrapped = withoutDefault(schema.wrapped);
  return wrapped === schema.wrapped && schema.default === undefined
    ? schema
    : copyOf(schema, { wrapped, default: undefined }, [wrapped]);
}

function rebuildPipe(job: Job, schema: Item, pipe: [Item, ...Item[]], at: At): Item | undefined {
  const [head, ...tail] = pipe;
  const first = resolve(job, head, at);
  if (!first) return undefined;

  let reshaped = isReshaped(head, first, at);
  const items: Item[] = [];
  for (const item of tail.flatMap((each) => (isRule(each) ? actionsOf(job, each, at) : each))) {
    if (reshaped && item.paths) items.push(...[adaptKeyed(item, first, at.partial) ?? []].flat());
    else if (reshaped && trustsItsType(item)) {
      throw mistake(
        `${nameOf(at)} has a "${item.type}" after an object that ${job.selection.label} reshapes, so its input type would lie. ` +
          'Write v.pipe(g.resolve(model, group), …), or use a check that names its keys, such as v.partialCheck.',
      );
    } else if (item.kind === 'schema') {
      const resolved = present(job, item, at);
      reshaped = isReshaped(item, resolved, at);
      items.push(resolved);
    } else items.push(item);
  }
  const same = first === head && items.length === tail.length && items.every((item, index) => item === tail[index]);
  return same ? schema : copyOf(first, { pipe: [first, ...items] }, items);
}

/** Whether the group has changed which keys the value has, from what the model's type says. */
function isReshaped(before: Item, after: Item, at: At): boolean {
  if (before === after) return false;
  const core = coreOf(before);
  if (at.partial && /object|intersect/.test(coreOf(after).type)) return true;
  const holdsField = (schema: Item): boolean =>
    isField(schema)
      ? Object.values(schema.branches).some((branch) => holdsField(coreOf(branch)))
      : contains(schema, isField);
  return holdsField(core);
}

function trustsItsType(item: Item): boolean {
  if (item.kind === 'metadata' || item.type === 'readonly') return false;
  return item.kind !== 'validation' || !isPure(item);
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
