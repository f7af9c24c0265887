// The one way to list and to replace the schemas inside a schema, and the searches that build on it.
import { isAction } from './actions.ts';
import type { Action, Key, Rest, Schema, SchemaOf } from './types.ts';

/**
 * A copy with each child replaced. It is only a tree: `rewrite` makes a valibot schema of it. What a lazy schema stands
 * for is not its child. `replace` also gets the key of an object's field, or the index of a tuple's item.
 */
export function mapChildren(schema: Schema, replace: (child: Schema, key?: Key) => Schema): Schema {
  const replaceRest = (rest: Rest): Rest => (typeof rest === 'string' ? rest : replace(rest));
  const replaceValues = (children: Map<string, Schema>): Map<string, Schema> =>
    new Map([...children].map(([key, child]) => [key, replace(child, key)]));

  switch (schema.kind) {
    case 'leaf':
    case 'custom':
    case 'lazy':
      return schema;
    case 'pipe':
      return {
        ...schema,
        first: replace(schema.first),
        steps: schema.steps.map((step) => (isAction(step) ? step : replace(step))),
      };
    case 'optional':
    case 'required':
      return { ...schema, inner: replace(schema.inner) };
    case 'object':
      return { ...schema, fields: replaceValues(schema.fields), rest: replaceRest(schema.rest) };
    case 'record':
    case 'map':
      return { ...schema, key: replace(schema.key), value: replace(schema.value) };
    case 'array':
    case 'set':
      return { ...schema, item: replace(schema.item) };
    case 'tuple':
      return { ...schema, items: schema.items.map(replace), rest: replaceRest(schema.rest) };
    case 'union':
    case 'variant':
    case 'intersect':
      return { ...schema, options: schema.options.map((option) => replace(option)) };
    case 'opaque':
      return {
        ...schema,
        visible: replace(schema.visible),
        unfamiliar: schema.unfamiliar && { holds: schema.unfamiliar.holds.map((held) => replace(held)) },
      };
    case 'field':
      return { ...schema, branches: replaceValues(schema.branches) };
  }
}

/** The schemas that `mapChildren` replaces, and a pipe's actions. */
export function childrenOf(schema: Schema): (Schema | Action)[] {
  if (schema.kind === 'pipe') return [schema.first, ...schema.steps];
  const children: Schema[] = [];
  mapChildren(schema, (child) => {
    children.push(child);
    return child;
  });
  return children;
}

export function hasSameChildren(a: Schema, b: Schema): boolean {
  const [ours, theirs] = [childrenOf(a), childrenOf(b)];
  return ours.length === theirs.length && ours.every((child, index) => child === theirs[index]);
}

/** A getter may build a new lazy schema on every call, so a search goes no deeper than this many of them. */
const LAZY_DEPTH = 3;

/**
 * Whether the schema, or anything in it, passes the test. `unopened` answers for a lazy schema that cannot be
 * searched. The branches of a `g.field` are not searched, since only one of them will apply.
 */
export function contains(
  root: Schema,
  test: (item: Schema | Action) => boolean,
  unopened: (lazy: SchemaOf<'lazy'>) => boolean = () => false,
): boolean {
  const seen = new Set<Schema>();
  let lazies: SchemaOf<'lazy'>[] = [];
  const search = (item: Schema | Action): boolean => {
    if (isAction(item)) return test(item);
    if (seen.has(item)) return false;
    seen.add(item);
    if (item.kind === 'lazy') lazies.push(item);
    return test(item) || (item.kind !== 'field' && childrenOf(item).some(search));
  };

  let found = search(root);
  for (let depth = 0; !found && lazies.length > 0; depth++) {
    const level = lazies;
    lazies = [];
    found = level.some((lazy) => {
      const target = depth < LAZY_DEPTH ? peek(lazy) : peeked.get(lazy);
      return target ? search(target) : unopened(lazy);
    });
  }
  return found;
}

const peeked = new WeakMap<Schema, Schema>();
let peeking = false;

/** What a lazy schema stands for, unless that depends on the input, takes a promise or is not defined yet. */
export function peek(lazy: SchemaOf<'lazy'>): Schema | undefined {
  return lazy.async ? undefined : peekEvenIfAsync(lazy);
}

/** The getter of `v.lazyAsync` is most often a plain function, but it may start work that nobody waits for. */
export function peekEvenIfAsync(lazy: SchemaOf<'lazy'>): Schema | undefined {
  // A getter may resolve the very model that it is in, which would peek again.
  if (peeked.has(lazy) || peeking || lazy.readsInput) return peeked.get(lazy);
  peeking = true;
  try {
    const target = lazy.open();
    if (target instanceof Promise) target.catch(() => {});
    else if (target) peeked.set(lazy, target);
  } catch (error) {
    if (!(error instanceof ReferenceError)) throw error;
  } finally {
    peeking = false;
  }
  return peeked.get(lazy);
}
