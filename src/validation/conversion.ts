// Brings what a request can carry (text, or JSON) to the types that a schema wants. What cannot be converted is left as
// it is, for the schema to refuse.
import { isRecord } from '../basics/values.ts';
import { readBigint, readBoolean, readDate, readNumber } from './text.ts';
import {
  contains,
  coreOf,
  type Dataset,
  type Item,
  isChoice,
  isPure,
  isWalked,
  NO_MESSAGE,
  peek,
  valuesOf,
} from './valibot.ts';

/** How a value reached us. */
export interface Reading {
  /** `text` is a query, a form and the like; `value` comes from a program, and is never converted. */
  from: 'value' | 'json' | 'text';
  blankAsAbsent?: boolean | undefined;
  /** The handler reads the raw text too, where it would find even a `null` in a field that its group lacks. */
  raw?: boolean | undefined;
}

export const AS_IS: Reading = { from: 'value' };

export type Convert = (value: unknown) => unknown;
type Fields = Record<string, unknown>;

const READERS: Record<string, ((text: string) => unknown) | undefined> = {
  number: readNumber,
  boolean: readBoolean,
  bigint: readBigint,
  date: readDate,
};

/** Converts a value for this schema alone, not for those inside it. `undefined` if there is nothing to do. */
export function converterFor(schema: Item, reading: Reading): Convert | undefined {
  const { type } = schema;
  const text = reading.from === 'text';
  if (reading.from === 'value') return undefined;
  if (schema.entries || type === 'record') {
    if (!text && !reading.blankAsAbsent) return undefined;
    return (value) => (isRecord(value) ? withoutAbsent(schema, text ? nest(schema, value) : value, reading) : value);
  }
  if (schema.item || schema.items) {
    return text || reading.blankAsAbsent ? (value) => toList(schema, value, reading) : undefined;
  }
  const values = valuesOf(schema);
  if (!text && type !== 'date' && type !== 'bigint' && !values?.every((value) => typeof value === 'bigint'))
    return undefined;
  const read = values ? (sent: string) => values.find((value) => spells(sent, value)) : READERS[type];
  return read && ((value) => (typeof value === 'string' ? (read(value) ?? value) : value));
}

/** Converts at every depth, for a schema that valibot will run as a whole. */
export function convertDeep(outer: Item, input: unknown, reading: Reading): unknown {
  const schema = coreOf(outer);
  const target = peek(schema);
  if (target) return convertDeep(target, input, reading);
  if (isChoice(schema)) return convertForChoice(schema.type, schema.options, input, reading);
  const value = converterFor(schema, reading)?.(input) ?? input;
  const inside = (key: string | number, item: unknown): unknown => {
    const inner = schemaAt(schema, key);
    return inner ? convertDeep(inner, item, reading) : item;
  };
  if (Array.isArray(value)) return value.map((item, index) => inside(index, item));
  if (!isRecord(value) || !(schema.entries || schema.type === 'record')) return value;
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, inside(key, item)]));
}

function convertForChoice(type: string, options: Item[], input: unknown, reading: Reading): unknown {
  if (type === 'intersect') return options.reduce((value, option) => convertDeep(option, value, reading), input);
  for (const option of options) {
    const value = convertDeep(option, input, reading);
    // Trying an option would run its callbacks twice, so one that has any is taken on trust.
    if (
      hasCallback(option) ||
      !(option['~run']({ value }, { abortEarly: true, message: NO_MESSAGE }) as Dataset).issues
    )
      return value;
  }
  return input;
}

/** Asked for each item of a list, so the search is made once. */
const callbacks = new WeakMap<Item, boolean>();

function hasCallback(schema: Item): boolean {
  let found = callbacks.get(schema);
  if (found === undefined) {
    found = contains(schema, (item) => item.kind !== 'metadata' && !isWalked(item) && !isPure(item));
    callbacks.set(schema, found);
  }
  return found;
}

export function isAbsent(value: unknown, schema: Item | undefined, reading: Reading): boolean {
  if (typeof value !== 'string') return false;
  if (reading.blankAsAbsent) return value.trim() === '';
  return value === '' && reading.from === 'text' && !(schema && takesText(schema));
}

export function canRead(text: string, type: string): boolean {
  return READERS[type]?.(text) !== undefined;
}

function spells(text: string, value: unknown): boolean {
  return value === text || (value !== undefined && READERS[typeof value]?.(text) === value);
}

function takesText(outer: Item): boolean {
  const schema = coreOf(outer);
  return schema.type === 'string' || (isChoice(schema) && schema.options.some(takesText));
}

function entryOf(schema: Item, key: string): Item | undefined {
  return schema.entries && Object.hasOwn(schema.entries, key) ? schema.entries[key] : undefined;
}

function schemaAt(schema: Item, key: string | number): Item | undefined {
  const own = typeof key === 'number' ? (schema.items?.[key] ?? schema.item) : (entryOf(schema, key) ?? schema.value);
  return own ?? schema.rest;
}

function withoutAbsent(schema: Item, fields: Fields, reading: Reading): Fields {
  const isSent = (key: string): boolean =>
    (reading.raw && schema['~omitted']?.keys.includes(key)) ||
    // A loose object has no schema for its other keys, and hands their text on.
    (schema.type === 'loose_object' && !reading.blankAsAbsent && !entryOf(schema, key)) ||
    !isAbsent(fields[key], schemaAt(schema, key), reading);
  const keys = Object.keys(fields);
  return keys.every(isSent) ? fields : Object.fromEntries(keys.filter(isSent).map((key) => [key, fields[key]]));
}

/** Takes one level off `filter[name]` and `filter.name`. The schema decides, so `hub.mode` can also be a key as it is. */
function nest(schema: Item, flat: Fields): Fields {
  const fields: Fields = Object.create(null);
  const nested: Record<string, Fields> = Object.create(null);
  for (const [key, value] of Object.entries(flat)) {
    const [, head = '', inBrackets, tail] = /^([^.[]+)(?:\[([^\]]*)\]|\.)(.*)$/s.exec(key) ?? [];
    const subkey = `${inBrackets ?? ''}${tail}`;
    // Each level copies the rest of the key, so a very long one stays as it is.
    if (!head || key.length > 1000 || entryOf(schema, key) || !opens(schema, head))
      fields[key] = merge(fields[key], value);
    else if (subkey === '') fields[head] = merge(fields[head], [value].flat());
    else {
      const inner = nested[head] ?? Object.create(null);
      inner[subkey] = merge(inner[subkey], value);
      nested[head] = inner;
    }
  }
  for (const [key, inner] of Object.entries(nested)) fields[key] = merge(fields[key], inner);
  return fields;
}

function opens(schema: Item, key: string): boolean {
  if (entryOf(schema, key) || schema['~omitted']?.keys.includes(key)) return true;
  const other = schema.value ?? schema.rest;
  return other !== undefined && contains(other, ({ type }) => /array|tuple|object|record|lazy/.test(type));
}

function merge(earlier: unknown, value: unknown): unknown {
  return earlier === undefined ? value : [earlier, value].flat();
}

function toList(schema: Item, value: unknown, reading: Reading): unknown {
  const list = reading.from === 'text' ? gatherItems(schema, value) : value;
  if (!Array.isArray(list)) return list;
  const marked = list.map((item, index) => (isAbsent(item, schemaAt(schema, index), reading) ? undefined : item));
  // An empty `a=` adds nothing to a list. In JSON and in a tuple, each item keeps its position.
  return reading.from === 'text' && schema.item ? marked.filter((item) => item !== undefined) : marked;
}

function gatherItems(schema: Item, value: unknown): unknown {
  if (value === undefined || Array.isArray(value)) return value;
  // A recursive schema would make a list of the one item, and of that list's item, without end.
  if (!isRecord(value) || value instanceof Blob)
    return contains(schema, ({ type }) => type === 'lazy') ? value : [value];
  // `a[0]=x&a[1]=y` is a list only if no index is missing, so `a[999999999]=x` allocates nothing.
  const indexed = nest({ ...schema, rest: schema }, value);
  return Object.keys(indexed).every((key, index) => key === String(index)) ? Object.values(indexed) : value;
}
