// A part of a multipart body arrives as text or as a file. If it has a type of its own, its schema may want it as the
// other of the two, or parsed as JSON. Only the walk knows which schema a part meets.
import { alternativesOf, coreOf, isJsonContainer, isLeaf, takesAnything } from '../schema/questions.ts';
import type { Schema } from '../schema/types.ts';
import { nodeOf } from '../validation/nodes.ts';
import type { Place } from '../validation/place.ts';
import type { Node } from '../validation/types.ts';

export interface TypedPart {
  /** Missing if the part has arrived as a file. */
  asFile: (() => File) | undefined;
  /** Missing unless its type is JSON. Each gives the same result on every call. */
  json: { text(): string; parse(): unknown } | undefined;
}

/** The part as this node wants it, with the node that reads it so. `undefined` if it is right as it is. */
export function retyped(
  node: Node,
  { asFile, json }: TypedPart,
  place: Place,
): { node: Node; value: unknown } | undefined {
  if (node.kind === 'leaf') return asFile && isFileSchema(node.schema) ? { node, value: asFile() } : undefined;
  if (!json || !wantsParsed(node, json.text)) return undefined;
  place.json ??= { text: json.text };
  return { node: nodeOf(node.original, { ...node.reading, from: 'json' }, node.taken), value: json.parse() };
}

function wantsParsed({ kind, schema }: Node, text: () => string): boolean {
  if (kind === 'object' || kind === 'variant') return true;
  if (kind === 'intersect') return alternativesOf(schema).every(isContainerSchema);
  if (kind === 'optional')
    return isContainerSchema(coreOf(schema)) && !holdsFiles(coreOf(schema)) && /^\s*null\s*$/.test(text());
  // Anything but an array is a list of one, whose item then decides.
  return kind === 'array' && !holdsFiles(schema) && /^\s*\[/.test(text());
}

function isContainerSchema(schema: Schema): boolean {
  return isJsonContainer(schema) || schema.kind === 'variant';
}

function isFileSchema(schema: Schema): boolean {
  return isLeaf(schema, 'file') || isLeaf(schema, 'blob');
}

/** A JSON file that is uploaded into a list of files, or of anything, stays a file. */
function holdsFiles(list: Schema): boolean {
  const items = list.kind === 'array' ? [list.item] : list.kind === 'tuple' ? list.items : [];
  const mayBeFile = (item: Schema): boolean =>
    isFileSchema(item) || takesAnything(item) || isLeaf(item, 'instance') || item.kind === 'custom';
  return items.some((item) => alternativesOf(item).some(mayBeFile));
}
