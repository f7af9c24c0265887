// Applies a contract's group to the schemas of its parts, and reads each into nodes.
import { mistake } from '../basics/mistake.ts';
import type { BodyReaders } from '../http/body.ts';
import type { Part } from '../messages/errors.ts';
import { fieldsOf, isGrouped, omittedKeys } from '../schema/questions.ts';
import { readSchema, readWholeSchema } from '../schema/read.ts';
import { foreignOutline, isForeign } from '../schema/standard.ts';
import type { Schema } from '../schema/types.ts';
import { expectingMany } from '../validation/compiler.ts';
import { nodeOf } from '../validation/nodes.ts';
import type { Reading } from '../validation/reading.ts';
import type { Node } from '../validation/types.ts';
import type { Options } from './options.ts';
import type { GroupPicker } from './settings.ts';

export type TextPart = Exclude<Part, 'body'>;

/** In the order of their errors. The body's come last. */
export const TEXT_PARTS: readonly TextPart[] = ['path', 'query', 'headers', 'cookies'];

export interface TextPlan {
  name: TextPart;
  schema: Schema;
  node: Node;
}

export interface BodyPlan {
  schema: Schema;
  /** JSON's values are taken as they are, while a form's text is converted. */
  nodeFor(from: Reading['from']): Node;
}

/** The parts that have a schema, as one group sees them. */
export interface Parts {
  group: GroupNames | undefined;
  texts: TextPlan[];
  body: BodyPlan | undefined;
  /** How the `headers` schema spells each name, by its lower case. The options of a choice may each have their own way. */
  headerSpellings: Map<string, string[]>;
}

/** For a contract that picks a group for each request. */
export interface GroupChoice {
  pick: GroupPicker['pick'];
  partsByGroup: ReadonlyMap<unknown, Parts>;
}

type GroupNames = string | readonly string[];

/** Every group that a contract may pick is resolved and checked now. */
export function planGroups(
  options: Options,
  readers: BodyReaders,
  raw: boolean,
): { parts: Parts; groupChoice: GroupChoice | undefined } {
  const { group } = options;
  const partsOf = (names: GroupNames | undefined): Parts => planParts({ ...options, group: names }, readers, raw);
  if (typeof group !== 'object' || !('oneOf' in group)) return { parts: partsOf(group), groupChoice: undefined };

  const [first, ...others] = group.oneOf;
  const parts = partsOf(first);
  const partsByGroup = new Map([parts, ...others.map(partsOf)].map((each) => [each.group, each]));
  return { parts, groupChoice: { pick: group.pick, partsByGroup } };
}

type FixedOptions = Omit<Options, 'group'> & { group: GroupNames | undefined };

function planParts(options: FixedOptions, readers: BodyReaders, raw: boolean): Parts {
  const { groups, group, blankAsAbsent, blankAsNull, timeZone, limits } = options;
  const reading = { blankAsAbsent, blankAsNull, timeZone, maxItems: limits.fields, raw };
  if (group !== undefined) {
    if (!groups)
      throw mistake('the contract names a group, but has no groups. Add `groups: g` to it, or to createApi.');
    groups['~select'](group);
  }

  const texts = TEXT_PARTS.flatMap((name): TextPlan | [] => {
    const schema = resolvePart(options, name);
    const part = name === 'path' || name === 'headers' ? name : undefined;
    return schema ? { name, schema, node: expectingMany(nodeOf(schema, { ...reading, from: 'text', part })) } : [];
  });
  const body = resolvePart(options, 'body');
  const headers = texts.find(({ name }) => name === 'headers');
  return {
    group,
    texts,
    body: body && planBody(body, readers, { ...reading, part: 'body' }),
    headerSpellings: headers ? spellingsIn(headers.schema) : new Map(),
  };
}

function resolvePart(options: FixedOptions, part: Part): Schema | undefined {
  const { groups, group, [part]: schema } = options;
  if (!schema) return undefined;
  if (isForeign(schema)) return readWholeSchema(schema);
  if (groups && group !== undefined) return readSchema(groups['~resolve'](schema, group, part === 'body'));
  if (!isGrouped(readSchema(schema))) return readSchema(schema);
  throw mistake(`\`${part}\` has a g.field or g.rule, but the contract names no group. Add \`group: '…'\` to it.`);
}

function planBody(schema: Schema, readers: BodyReaders, reading: Omit<Reading, 'from'>): BodyPlan {
  const read = (from: Reading['from']): Node => expectingMany(nodeOf(schema, { ...reading, from }));
  const nodes = new Map(readers.map(({ gives }) => [gives, read(gives)]));
  // An earlier middleware may have parsed a kind of body that the contract does not list.
  return { schema, nodeFor: (from) => nodes.get(from) ?? read(from) };
}

function spellingsIn(headers: Schema): Parts['headerSpellings'] {
  const keys = [...fieldsOf(headers).keys(), ...omittedKeys(headers), ...foreignOutline(headers).keys];
  return Map.groupBy(keys, (key) => key.toLowerCase());
}
