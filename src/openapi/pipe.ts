// A pipe → JSON Schema. A request is described as it enters the pipe, and a result as it leaves.
import { bigint, boolean, date, number, string, unknown } from 'valibot';
import { templateOf } from '../messages/templates.ts';
import { isAction, isInert } from '../schema/actions.ts';
import { coreOf, visibleOf } from '../schema/questions.ts';
import { readSchema } from '../schema/read.ts';
import type { Action, Schema } from '../schema/types.ts';
import { type JsonSchema, jsonOf, noted } from './document.ts';
import { annotationsOf, keywordsOf, narrowed, wordsOf } from './rules.ts';
import type { View } from './view.ts';

type Describe = (schema: Schema) => JsonSchema;
type Step = Schema | Action;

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
export function stepsOf(step: Step): Step[] {
  const visible = isAction(step) ? step : visibleOf(step);
  return visible.kind === 'pipe' ? [visible.first, ...visible.steps].flatMap(stepsOf) : [step];
}

export function keepsType(step: Step): boolean {
  return !changes(step) || TIDYING.test(step.name) || WITHIN_TYPE.test(step.name);
}

function changes(step: Step): boolean {
  return !isAction(step) || (step.kind === 'transformation' && !isInert(step));
}

export function pipeSchema(schema: Schema, view: View, describe: Describe): JsonSchema {
  const steps = stepsOf(schema);
  const [json, notes] =
    view.side === 'result'
      ? leaving(steps, schema.fallback !== undefined, view, describe)
      : entering(steps, view, describe);
  const annotations = steps.filter(({ kind }) => kind === 'metadata').map(annotationsOf);
  for (const each of annotations) if (each.title) each.title = templateOf(each.title, view.locale, {}) ?? each.title;
  const { description, ...shape } = json;
  return noted(Object.assign(shape, ...annotations), description, ...notes);
}

type Described = [json: JsonSchema, notes: (string | undefined)[]];

function entering([first, ...steps]: Step[], view: View, describe: Describe): Described {
  const end = steps.findIndex((step) => step.kind === 'transformation' && changes(step) && !TIDYING.test(step.name));
  const [before, after] = end < 0 ? [steps, []] : [steps.slice(0, end), steps.slice(end)];
  const [json, notes] = ruled(first as Schema, before, view, describe);
  const tidying = before.filter(({ kind, name }) => kind === 'transformation' && TIDYING.test(name));
  const later = after.flatMap((step) => {
    if (!isAction(step)) return `must match \`${jsonOf(describe(step))}\``;
    if (step.kind === 'metadata' || isInert(step)) return [];
    return step.kind === 'transformation' ? nameOf(step) : wordsOf(step, '', view.locale);
  });
  return [
    json,
    [listed('Tidied by the server', tidying.map(nameOf)), ...notes, listed('Then converted by the server', later)],
  ];
}

function leaving(steps: Step[], hasFallback: boolean, view: View, describe: Describe): Described {
  // A rule says nothing of the value after a later change, nor of a fallback.
  const rules = hasFallback ? [] : steps.slice(steps.findLastIndex(changes) + 1);
  const last = steps.findLast((step) => changes(step) && !WITHIN_TYPE.test(step.name)) as Step;
  const made = TIDYING.test(last.name) ? string : (GIVES[last.name] ?? unknown);
  return ruled(isAction(last) ? readSchema(made()) : last, rules, view, describe);
}

/** A schema with the rules, and the further schemas, that judge the same value. */
function ruled(first: Schema, steps: Step[], view: View, describe: Describe): Described {
  let json = describe(first);
  let type = coreOf(first).name;
  const words: string[] = [];
  for (const step of steps) {
    if (!isAction(step)) {
      json = narrowed(json, { allOf: [describe(step)] });
      type = coreOf(step).name;
    } else if (step.kind === 'validation') {
      const keywords = keywordsOf(step, type);
      if (keywords) json = narrowed(json, keywords);
      // Nobody reads a password's needs from its patterns.
      if (!keywords || step.name === 'password') words.push(wordsOf(step, type, view.locale));
    }
  }
  return [json, [listed('Checked by the server', words)]];
}

function nameOf({ name }: Step): string {
  return name.replaceAll('_', ' ');
}

function listed(heading: string, items: string[]): string | undefined {
  return items.length > 0 ? `${heading}: ${items.join('; ')}.` : undefined;
}
