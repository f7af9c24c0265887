// Whether a schema or an action still runs the code that valibot gave it. Each has a `~run` function of its own, so
// only the functions' text can be compared. That holds under a minifier, and for each of several copies of valibot.
import { config, pipe, string } from 'valibot';
import { type Insides, insidesOf, OUR_RUN } from './insides.ts';
import type { Judge, Schema } from './types.ts';

/** The functions on a new object from a factory. */
interface Original {
  type: string;
  run: Judge;
  /** Its text, if it is a function of valibot's, such as that of `v.url`. */
  requirement: string | undefined;
}

const originals = new WeakMap<object, Original | undefined>();

function originalOf({ reference, type }: Insides): Original | undefined {
  if (typeof reference !== 'function') return undefined;
  if (!originals.has(reference)) originals.set(reference, isFactoryOf(reference, type) ? sample(reference) : undefined);
  return originals.get(reference);
}

/** valibot's factories write their object out, where a user's would spread one of valibot's and change it. */
function isFactoryOf(factory: Insides['reference'], type: string): boolean {
  const declared = (each: Insides['reference']) => /\btype:\s*["'`](\w+)/.exec(String(each))?.[1];
  // An obfuscator leaves no text to go by.
  return declared(factory) === type || declared(string) !== 'string';
}

function sample(factory: Insides['reference']): Original | undefined {
  try {
    // Each of valibot's factories takes an empty array in place of any argument.
    const made: Insides = Reflect.apply(factory, undefined, [[], []]);
    const requirement = typeof made.requirement === 'function' ? String(made.requirement) : undefined;
    return { type: made.type, run: made['~run'], requirement };
  } catch {
    return undefined;
  }
}

export function isValibots(item: Insides): boolean {
  const original = originalOf(item);
  if (original?.type !== item.type || String(original.run) !== String(item['~run'])) return false;
  return original.requirement === undefined || original.requirement === String(item.requirement);
}

/** A copy of a leaf with the code that its factory gave it. If that is not known, the copy takes any value. */
export function withOriginalCode(leaf: Insides): Insides {
  return { ...leaf, '~run': originalOf(leaf)?.run ?? ((dataset) => dataset) };
}

/** The code of `v.message`, without its white space. valibot 1.0 has no such function to compare with. */
const MESSAGE_RUN = /^"~run"\(([\w$]+),([\w$]+)\)\{return[\w$]+\["~run"\]\(\1,\{\.\.\.\2,message:[\w$]+\}\);?\}$/;

/** Whether this is the result of `v.message`, or of `v.config` from the copy of valibot that this library imports. */
export function changesOnlyConfig(item: Insides): boolean {
  if (item.async || 'fallback' in item || 'cache' in item) return false;
  const code = String(item['~run']);
  return MESSAGE_RUN.test(code.replace(/\s/g, '')) || code === String(insidesOf(config(string(), {}))['~run']);
}

export function isOurs(item: Insides): boolean {
  return item[OUR_RUN] !== undefined && item[OUR_RUN] === item['~run'];
}

const pipeRuns = new Map<string, boolean>();

/**
 * A pipe's `reference` is that of its first schema, so it is compared with a pipe from the imported valibot. The pipe
 * may come from another copy, so only what a minifier leaves alone is compared.
 */
export function isValibotsPipe(item: Insides): boolean {
  const text = String(item['~run']);
  if (!pipeRuns.has(text)) pipeRuns.set(text, wordsIn(text) === wordsIn(String(insidesOf(pipe(string()))['~run'])));
  return pipeRuns.get(text) === true;
}

/** The names of properties, and the strings, in a function's text. */
function wordsIn(code: string): string {
  const words = code.match(/(?<=[.'"`])[~a-z]\w*/gi);
  return [...new Set(words)].sort().join();
}

const COPIED = {};

/**
 * Whether this is the result of `v.fallback`, `v.cache`, `v.message` or `v.config`. The last two have no property of
 * their own, and give themselves away by copying the config. A copy of another schema reaches no callback here: a
 * container finds nothing in `this`, and a pipe stops at a dataset that has issues.
 */
function isValibotsWrapper(item: Insides): boolean {
  if ('fallback' in item || 'cache' in item) return true;
  const config = {
    message: '',
    get copied(): never {
      throw COPIED;
    },
  };
  const inert = { '~run': (dataset: unknown) => dataset };
  const hollow = { wrapped: inert, entries: {}, items: [], options: [], getter: () => inert };
  try {
    // valibot takes an array for an object too, so neither has an issue to write.
    const result = item['~run'].call(hollow, { value: [], issues: [] }, config);
    if (result instanceof Promise) result.catch(() => {});
    return false;
  } catch (thrown) {
    return thrown === COPIED;
  }
}

const READS_THIS =
  /\bthis\.(wrapped|entries|items?|key|value|rest|options|getter)\b|\.(call|apply)\(this\b|\}\s*=\s*this\b/;

/**
 * Where the code of an opaque schema finds the schemas inside it: as one of valibot's wrappers does, in a closure of
 * someone else's, or in its own properties. Only in the last case can a copy have other ones.
 */
export function childrenKeptIn({ source }: Schema): 'wrapper' | 'closure' | 'properties' {
  const item = insidesOf(source);
  if (READS_THIS.test(String(item['~run']))) return 'properties';
  return isValibotsWrapper(item) ? 'wrapper' : 'closure';
}
