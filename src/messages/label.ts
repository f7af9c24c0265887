// `{label}` in a message: the field's `v.title`, or else its name. It is looked for only when a message asks for it.
import { isAction, titleIn } from '../schema/actions.ts';
import { contains, peek } from '../schema/children.ts';
import { childAt, isChoice, visibleOf } from '../schema/questions.ts';
import type { Action, Key, Schema } from '../schema/types.ts';
import type { Failure } from '../validation/outcome.ts';
import { type Place, pathOf } from '../validation/place.ts';
import type { Locale } from './en.ts';
import { templateOf } from './templates.ts';

/** `shown` is the error's path, whose keys have been cut short. */
export function labelOf(failure: Failure, shown: Key[], locale: Locale): string {
  const title = titleOf(failure, failure.place);
  return (title && templateOf(title, locale, {})) || nameIn(shown);
}

/** An item of a list goes by the list's name. */
export function nameIn(path: Key[]): string {
  return path.findLast((key) => typeof key === 'string') ?? '';
}

function titleOf(failure: Failure, place: Place): string | undefined {
  const found = schemasAt(place);
  // The options of a choice may give one key different titles. A missing key is the error of the object that lacks it.
  const { source } = failure.checker;
  const isCulprit = ({ schema, owner }: Found): boolean =>
    owner?.source === source || contains(schema, (each) => each.source === source);
  const field = found.find(isCulprit) ?? found[0];
  const title = field && layersOf(field.schema).map(titleIn).findLast(Boolean);
  return title ?? (typeof place.key === 'number' && place.parent ? titleOf(failure, place.parent) : undefined);
}

/** A schema that judges the value at a place, and the container in which it stands. */
interface Found {
  schema: Schema;
  owner?: Schema;
}

function schemasAt(place: Place): Found[] {
  let root = place;
  while (root.parent) root = root.parent;
  let found: Found[] = root.schema ? [{ schema: root.schema }] : [];
  for (const key of pathOf(place)) {
    const owners = new Set(found.flatMap(({ schema }) => containersIn(schema, new Set())));
    found = [...owners].flatMap((owner) => {
      const schema = childAt(owner, key);
      return schema ? { schema, owner } : [];
    });
  }
  return found;
}

/** The wrappers, schemas and actions that judge one value, from the inside out. */
function layersOf(outer: Schema | Action): (Schema | Action)[] {
  const schema = isAction(outer) ? outer : visibleOf(outer);
  if (schema.kind === 'pipe') return [schema.first, ...schema.steps].flatMap(layersOf);
  return schema.kind === 'optional' || schema.kind === 'required' ? layersOf(schema.inner) : [schema];
}

/** A getter may build a new lazy schema on every call, so opening them needs an end. */
const MAX_LAZIES = 8;

function containersIn(outer: Schema, opened: Set<Schema>): Schema[] {
  return layersOf(outer).flatMap((schema) => {
    if (isAction(schema)) return [];
    if (isChoice(schema)) return schema.options.flatMap((option) => containersIn(option, opened));
    if (schema.kind !== 'lazy') return schema;
    const target = !opened.has(schema) && opened.size < MAX_LAZIES && opened.add(schema) && peek(schema);
    return target ? containersIn(target, opened) : [];
  });
}
