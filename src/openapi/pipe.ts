// A pipe → JSON Schema. A request is described as it enters the pipe, and a result as it leaves.
import { bigint, boolean, date, number, string, unknown } from 'valibot';
import { coreOf, type Item, isInert, itemOf } from '../validation/valibot.ts';
import { type JsonSchema, jsonOf, noted } from './document.ts';
import { annotationsOf, keywordsOf, narrowed, wordsOf } from './rules.ts';
import type { View } from './schema.ts';

type Convert = (schema: Item) => JsonSchema;

/** These tidy text. The rules after them keep their keywords, and so describe text that is tidy already. */
const TIDYING = /^(trim(_start|_end)?|to_\w+_case|normalize)$/;

/** These give a value that still fits the schema at the head of the pipe. */
const WITHIN_TYPE = /^((filter|sort)_items|to_(min|max)_value|guard)$/;

const GIVES: Record<string, (() => object) | undefined> = {
  to_number: number,
  to_string: string,
  stringify_json: string,
  to_boolean: boolean,
  parse_boolean: boolean,
  to_date: date,
  to_bigint: bigint,
};

/** The schema and its actions in order, with pipes inside pipes written out. */
export function stepsOf(schema: Item): Item[] {
  return schema.pipe ? schema.pipe.flatMap(stepsOf) : [schema];
}

export function keepsType(step: Item): boolean {
  return !changes(step) || TIDYING.test(step.type) || WITHIN_TYPE.test(step.type);
}

function changes(step: Item): boolean {
  return step.kind === 'schema' || (step.kind === 'transformation' && !isInert(step));
}

export function pipeSchema(schema: Item, view: View, convert: Convert): JsonSchema {
  const steps = stepsOf(schema);
  const [json, notes] =
    view.side === 'result' ? leaving(steps, 'fallback' in schema, view, convert) : entering(steps, view, convert);
  const annotations = steps.filter(({ kind }) => kind === 'metadata').map(annotationsOf);
  const { description, ...shape } = json;
  return noted(Object.assign(shape, ...annotations), description, ...notes);
}

type Described = [json: JsonSchema, notes: (string | undefined)[]];

function entering([first, ...steps]: Item[], view: View, convert: Convert): Described {
  const end = steps.findIndex((step) => step.kind === 'transformation' && changes(step) && !TIDYING.test(step.type));
  const [before, after] = end < 0 ? [steps, []] : [steps.slice(0, end), steps.slice(end)];
  const [json, notes] = ruled(first as Item, before, view, convert);
  const tidying = before.filter(({ kind, type }) => kind === 'transformation' && TIDYING.test(type));
  const later = after.flatMap((step) => {
    if (step.kind === 'metadata' || isInert(step)) return [];
    if (step.kind === 'transformation') return nameOf(step);
    return step.kind === 'schema' ? `must match \`${jsonOf(convert(step))}\`` : wordsOf(step, '', view.locale);
  });
  return [
    json,
    [listed('Tidied by the server', tidying.map(nameOf)), ...notes, listed('Then converted by the server', later)],
  ];
}

function leaving(steps: Item[], hasFallback: boolean, view: View, convert: Convert): Described {
  // A rule says nothing of the value after a later change, nor of a fallback.
  const rules = hasFallback ? [] : steps.slice(steps.findLastIndex(changes) + 1);
  const last = steps.findLast((step) => changes(step) && !WITHIN_TYPE.test(step.type)) as Item;
  const made = TIDYING.test(last.type) ? string : (GIVES[last.type] ?? unknown);
  return ruled(last.kind === 'schema' ? last : itemOf(made()), rules, view, convert);
}

/** A schema with the rules, and the further schemas, that judge the same value. */
function ruled(first: Item, steps: Item[], view: View, convert: Convert): Described {
  let json = convert(first);
  let { type } = coreOf(first);
  const words: string[] = [];
  for (const step of steps) {
    if (step.kind === 'schema') {
      json = narrowed(json, { allOf: [convert(step)] });
      type = coreOf(step).type;
    } else if (step.kind === 'validation') {
      const keywords = keywordsOf(step, type);
      if (keywords) json = narrowed(json, keywords);
      // Nobody reads a password's needs from its patterns.
      if (!keywords || step.type === 'password') words.push(wordsOf(step, type, view.locale));
    }
  }
  return [json, [listed('Checked by the server', words)]];
}

function nameOf({ type }: Item): string {
  return type.replaceAll('_', ' ');
}

function listed(heading: string, items: string[]): string | undefined {
  return items.length > 0 ? `${heading}: ${items.join('; ')}.` : undefined;
}
