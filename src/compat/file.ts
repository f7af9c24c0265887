// A snapshot as the text of a file, and back.
import {
  array,
  boolean,
  type GenericSchema,
  getDotPath,
  lazy,
  literal,
  nonEmpty,
  null_,
  number,
  optional,
  picklist,
  pipe,
  record,
  safeParse,
  strictObject,
  string,
  union,
} from 'valibot';
import { isContainer, membersOf } from '../basics/values.ts';
import { type Shape, type Snapshot, VERSION } from './format.ts';
import { printable } from './text.ts';

/** Its message continues a sentence that starts with the file's name. */
export class SnapshotError extends Error {
  override name = 'SnapshotError';
}

const LINE_WIDTH = 120;
const REMEDY = 'Restore it, or write it again with `lambda-gate snapshot`.';

export function snapshotText(snapshot: Snapshot): string {
  return `${laidOut(snapshot, '', '')}\n`;
}

function labelledMembersOf(container: object): [label: string, value: unknown][] {
  if (Array.isArray(container)) return container.map((item) => ['', item]);
  return Object.entries(container)
    .filter(([, value]) => value !== undefined)
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .map(([key, value]) => [`${JSON.stringify(key)}: `, value]);
}

/** What fits on a line stays on one, so that most changes to a field are one line of a diff. */
function laidOut(value: unknown, indent: string, label: string): string {
  if (!isContainer(value)) return label + JSON.stringify(value);
  const [open, close] = Array.isArray(value) ? '[]' : '{}';
  const members = labelledMembersOf(value).map(([key, member]) => laidOut(member, `${indent}  `, key));
  const width = members.reduce((sum, { length }) => sum + length + ', '.length, indent.length + label.length);
  const fits = members.length === 0 || (width < LINE_WIDTH && !members.some((member) => member.includes('\n')));
  const inside = fits ? members.join(', ') : `\n${indent}  ${members.join(`,\n${indent}  `)}\n${indent}`;
  return `${label}${open}${inside}${close}`;
}

export function readSnapshot(text: string): Snapshot {
  const json = parsed(text);
  const { version } = membersOf(json);
  if (typeof version === 'number' && Number.isInteger(version) && version > VERSION) {
    throw new SnapshotError(`is of version ${version}, and this lambda-gate reads version ${VERSION}. Upgrade it.`);
  }
  const [issue] = safeParse(snapshotSchema(), json, { abortEarly: true }).issues ?? [];
  // valibot's output would lack a field that is named `constructor`.
  if (!issue) return json as Snapshot;
  const place = version === VERSION && getDotPath(issue);
  throw new SnapshotError(`${place ? `is broken at ${printable(place)}` : 'is not a snapshot'}. ${REMEDY}`);
}

function parsed(text: string): unknown {
  try {
    // PowerShell starts a redirected file with a byte order mark.
    return JSON.parse(text.replace(/^\uFEFF/, ''));
  } catch {
    throw new SnapshotError(`is not JSON. ${REMEDY}`);
  }
}

function snapshotSchema(): GenericSchema<Snapshot> {
  const flag = optional(literal(true));
  const names = array(string());
  const value = union([string(), number(), boolean(), null_(), strictObject({ type: string(), hash: string() })]);
  const inner: GenericSchema<Shape> = lazy(() => shape);
  const rule = strictObject({
    name: string(),
    kind: optional(picklist(['defined', 'code', 'conversion'])),
    params: optional(record(string(), union([value, array(value)]))),
    shape: optional(inner),
    message: optional(value),
  });
  const shape = strictObject({
    type: string(),
    optional: flag,
    nullable: flag,
    fallback: flag,
    default: optional(value),
    rules: optional(array(rule)),
    values: optional(array(value)),
    fields: optional(record(string(), inner)),
    refused: optional(names),
    refusesNull: flag,
    dropped: optional(names),
    key: optional(inner),
    items: optional(array(inner)),
    rest: optional(inner),
    commas: flag,
    options: optional(array(inner)),
    model: optional(number()),
  });
  const parts = record(string(), strictObject({ ...shape.entries, models: optional(array(inner)) }));
  const variant = strictObject({ picked: optional(string()), roles: optional(array(names)), parts });
  const contract = strictObject({
    trigger: string(),
    route: optional(string()),
    auth: optional(strictObject({ scheme: string(), anonymous: flag, roles: optional(array(names)) })),
    settings: record(string(), union([string(), number(), boolean(), names])),
    requests: pipe(array(variant), nonEmpty()),
    answers: array(variant),
  });
  return strictObject({ version: literal(VERSION), contracts: record(string(), contract) });
}
