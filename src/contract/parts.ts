// The schemas of a request's parts, with a group applied and ready to run.
import { cached } from '../basics/cache.ts';
import { mistake } from '../basics/mistake.ts';
import type { Part } from '../messages/errors.ts';
import { isForeign, type WholeSchema } from '../schema/standard.ts';
import { buildChecker, type Checker, isGrouped, keysOf, type Reading } from '../validation/index.ts';
import type { Applied } from './grouped.ts';
import type { Options } from './options.ts';

export type TextPart = Exclude<Part, 'body'>;

/** In the order of their errors. The body's come last. */
const TEXT_PARTS: readonly TextPart[] = ['path', 'query', 'headers', 'cookies'];

/** A schema whose values may arrive in several forms. JSON is taken as it is, while a form's text is converted. */
export interface Checkers {
  schema: WholeSchema;
  isForeign: boolean;
  reading(from: Reading['from']): Checker;
}

/** The parts that have a schema, as one group sees them. */
export interface Parts {
  applied: Applied | undefined;
  texts: { name: TextPart; checker: Checker }[];
  body: Checkers | undefined;
  /** How the `headers` schema spells each name, by its lower case. The options of a union may each have their own way. */
  headerSpellings: Map<string, string[]>;
}

/** The checkers for the `expected` forms are built at once, so that their mistakes show at definition. */
export function buildCheckers(
  schema: WholeSchema,
  name: string,
  reading: Omit<Reading, 'from'>,
  expected: readonly Reading['from'][],
): Checkers {
  const built = new Map<Reading['from'], Checker>();
  const build = (from: Reading['from']): Checker =>
    cached(built, from, () => buildChecker(schema, name, { ...reading, from }));
  for (const from of expected) build(from);
  return { schema, isForeign: isForeign(schema), reading: (from) => built.get(from) ?? build(from) };
}

/** `bodyForms` are the forms in which the contract takes a body. */
export function buildParts(
  options: Options,
  applied: Applied | undefined,
  bodyForms: readonly Reading['from'][],
): Parts {
  const { blankAsAbsent, blankAsNull, timeZone, limits } = options;
  const reading = { blankAsAbsent, blankAsNull, timeZone, maxItems: limits.fields };

  const texts = TEXT_PARTS.flatMap((name) => {
    const schema = resolvePart(options, applied, name);
    const part = name === 'path' || name === 'headers' ? name : undefined;
    return schema ? { name, checker: buildChecker(schema, `\`${name}\``, { ...reading, from: 'text', part }) } : [];
  });
  const body = resolvePart(options, applied, 'body');
  const headers = texts.find(({ name }) => name === 'headers')?.checker.schema;
  return {
    applied,
    texts,
    body: body && buildCheckers(body, '`body`', { ...reading, part: 'body', coerce: options.coerce }, bodyForms),
    headerSpellings: Map.groupBy(headers ? keysOf(headers) : [], (key) => key.toLowerCase()),
  };
}

function resolvePart(options: Options, applied: Applied | undefined, part: Part): WholeSchema | undefined {
  const schema = options[part];
  if (schema && applied) return applied.groups['~resolve'](schema, applied.names, part === 'body');
  if (schema && isGrouped(schema)) {
    throw mistake(`\`${part}\` has a g.field or g.rule, but the contract names no group. Add \`group: '…'\` to it.`);
  }
  return schema;
}
