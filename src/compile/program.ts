// Writes the source of a schema's validator. That text holds only names that are made here, and keys that are plain words.
// Any other key, and every limit and pattern, is handed over in `data`.
import { cached } from '../basics/cache.ts';
import { isPure } from '../schema/checks.ts';
import { is, isEmptyFor, kindOf, mayBeMissing, RUN, restOf, type Schema, type Step } from '../schema/form.ts';
import { OMITTED, STAGE } from '../schema/marks.ts';
import { longestTextAt, patternOf, stepsOf } from '../schema/steps.ts';
import type { Config } from '../schema/types.ts';
import { isBareLeaf, isWrapper } from '../schema/wrappers.ts';

/** What the closures know, so that compiled code does the same. */
export interface Helpers {
  config: Config;
  /** For JSON. The program declines a value that fails this, but asks only about the parts that it does not see itself. */
  isOrdinary: ((value: unknown, levelsLeft: number) => boolean) | undefined;
  converterOf(schema: Schema, isSent: boolean): ((value: unknown) => unknown) | undefined;
  /** A function that gives the output for the schema's default. `undefined` if that default is not valid. */
  defaultOf(schema: Schema, isMissing: boolean): (() => unknown) | undefined;
}

interface Program {
  source: string;
  data: unknown[];
}

/** `unseen` is sent JSON that is not yet known to be ordinary. What is `made`, by a pipe or as a record's key, is not converted. */
type Origin = 'unseen' | 'sent' | 'made';

/** valibot's leaves that call no function of the user's. */
const PLAIN_LEAF =
  /^(string|number|boolean|bigint|date|literal|picklist|enum|null|undefined|any|unknown|never|file|blob)$/;

/** Such a key can end no string, and is not `__proto__`. */
const PLAIN_WORD = /^[a-z]\w*$/i;

const FAIL = 'return DECLINED;';

let programs = 0;

/** `undefined` if the schema holds something that only the closures can do. */
export function writeProgram(root: Schema, helpers: Helpers): Program | undefined {
  const data: unknown[] = [];
  const constant = (value: unknown): string => `c${data.push(value) - 1}`;
  const config = constant(helpers.config);
  const isOrdinary = constant(helpers.isOrdinary);
  const functions: string[] = [];
  const names: Record<Origin, Map<Schema, string>> = { unseen: new Map(), sent: new Map(), made: new Map() };
  const defaults: [index: number, schema: Schema, isMissing: boolean][] = [];
  let isPossible = true;

  // Each function below writes statements that replace `x` with its output, or else return.
  const giveUp = (): string => {
    isPossible = false;
    return '';
  };

  /** A container or an option gets a function of its own, since V8 does not optimise a very long one. */
  function functionFor(schema: Schema, origin: Origin): string {
    return cached(names[origin], schema, () => {
      const body = bodyOf(schema, origin);
      const name = `f${functions.length}`;
      functions.push(`function ${name}(x,levels){let d;${body}return x}`);
      return name;
    });
  }

  function check(schema: Schema, origin: Origin): string {
    if (is(schema, 'leaf', 'pipe', 'optional', 'required')) return bodyOf(schema, origin);
    return `if((x=${functionFor(schema, origin)}(x,levels))===DECLINED)${FAIL}`;
  }

  function bodyOf(schema: Schema, origin: Origin): string {
    if (isWrapper(schema) || typeof schema.message === 'function' || typeof schema.default === 'function')
      return giveUp();
    const convert = helpers.converterOf(schema, origin !== 'made');
    if (origin === 'unseen' && (convert || !seesAllOf(schema)))
      return `if(!${isOrdinary}(x,levels))${FAIL}${bodyOf(schema, 'sent')}`;
    return (convert ? `x=${constant(convert)}(x);` : '') + checkConverted(schema, origin);
  }

  function checkConverted(schema: Schema, origin: Origin): string {
    const { type } = schema;
    if (is(schema, 'pipe')) {
      const [first, ...rest] = stepsOf(schema);
      return `${check(first, origin)}d={value:x,typed:true};${rest.map(step).join('')}`;
    }
    if (kindOf(schema) === 'leaf') return leaf(schema, origin);
    if (is(schema, 'optional', 'required')) {
      const empties = [null, undefined].filter((value) => isEmptyFor(schema, value));
      const isEmpty = `if(${empties.map((value) => `x===${value}`).join('||') || false})`;
      const inner = check(schema.wrapped, origin);
      if (type.startsWith('non_')) return isEmpty + FAIL + inner + isEmpty + FAIL;
      return `${isEmpty}{${fill(schema, false)}}else{${inner}}`;
    }
    if (is(schema, 'union', 'variant')) {
      const attempt = (option: Schema): string =>
        `if((d=${functionFor(option, origin)}(x,levels))!==DECLINED)return d;`;
      return schema.options.map(attempt).join('') + FAIL;
    }
    const descend = origin === 'unseen' ? `if(levels--===0)${FAIL}` : '';
    if (is(schema, 'object', 'record')) return descend + object(schema, origin);
    return is(schema, 'array', 'tuple') ? descend + list(schema, origin) : giveUp();
  }

  function leaf(schema: Schema, origin: Origin): string {
    const { type } = schema;
    if (!PLAIN_LEAF.test(type)) return giveUp();
    if (!isBareLeaf(schema)) return runOwnCode(schema);
    if (type === 'string' || type === 'boolean') return `if(typeof x!=='${type}')${FAIL}`;
    if (type === 'number') {
      const max = origin === 'unseen' ? Number.MAX_SAFE_INTEGER : Infinity;
      return `if(!(typeof x==='number'&&x<=${max}&&x>=-${max}))${FAIL}`;
    }
    if (type === 'literal') return `if(x!==${constant(schema.literal)})${FAIL}`;
    if (type === 'picklist' || type === 'enum') return `if(!${constant(schema.options)}.includes(x))${FAIL}`;
    return runOwnCode(schema);
  }

  function step(each: Step, index: number, steps: Step[]): string {
    if (each.kind === 'schema') return `${check(each, 'made')}d={value:x,typed:true};`;
    if (!isPure(each) || each[STAGE] || typeof each.message === 'function') return giveUp();
    const pattern = patternOf(each);
    if (!pattern) return runOwnCode(each);
    const rewind = pattern.global || pattern.sticky ? `${constant(pattern)}.lastIndex=0;` : '';
    return `if(x.length>${longestTextAt(steps, index)})${FAIL}${rewind}${runOwnCode(each)}`;
  }

  function runOwnCode(each: Step): string {
    // As in valibot, the actions of a pipe hand one dataset on.
    const dataset = each.kind === 'schema' ? '{value:x}' : 'd';
    return `d=${constant(each)}['${RUN}'](${dataset},${config});if(!d.typed||d.issues)${FAIL}x=d.value;`;
  }

  function fill(schema: Schema, isMissing: boolean): string {
    if (schema.default === undefined) return '';
    defaults.push([data.length, schema, isMissing]);
    return `x=${constant(undefined)}();`;
  }

  function object(schema: Schema, origin: Origin): string {
    const { entries = {}, key: keys, value: rest = restOf(schema), [OMITTED]: omitted } = schema;
    const fields = Object.entries(entries);
    // An object is made several times faster with its keys than key by key. So those that are sure of their place start it.
    const end = fields.findIndex(([name, field]) => mayBeMissing(field) || !PLAIN_WORD.test(name));
    const start = fields.slice(0, end < 0 ? undefined : end).map(([name]) => `${name}:null`);
    let code = `if(typeof x!=='object'||x===null||Array.isArray(x))${FAIL}`;
    code += `const input=x,output={${start}};let seen=${fields.length};`;
    // Every object inherits a `constructor`, but a getter on a result's class counts as its field.
    const read = (name: string, key: string): [read: string, has: string] => {
      const has = name in {} ? `Object.hasOwn(input,${key})` : `${key} in input`;
      return [name in {} ? `x=${has}?input[${key}]:undefined;` : `x=input[${key}];`, has];
    };
    for (const name of omitted?.refused ?? []) {
      code += `${read(name, constant(name))[0]}if(x${omitted?.refusesNull ? '!==' : '!='}undefined)${FAIL}`;
    }
    for (const [name, field] of fields) {
      const key = PLAIN_WORD.test(name) ? `'${name}'` : constant(name);
      const [value, has] = read(name, key);
      const keep = `output[${key}]=x;`;
      const filled = fill(field, true);
      const whenMissing = mayBeMissing(field) ? `seen--;${filled && filled + keep}` : FAIL;
      code += `${value}if(x===undefined&&!(${has})){${whenMissing}}else{${check(field, origin)}${keep}}`;
    }
    if (origin === 'unseen') code += `for(d in input)seen--;if(seen!==0&&!${isOrdinary}(input,levels+1))${FAIL}`;
    if (rest !== 'strip') {
      const known = new Set(['__proto__', ...Object.keys(entries), ...(omitted?.order ?? [])]);
      code += `for(const key of Object.keys(input)){if(${constant(known)}.has(key))continue;x=key;`;
      if (typeof keys === 'object') code += `${check(keys, 'made')}if(x==='__proto__')x=key;`;
      code += `const name=x;x=input[key];${other(rest, origin)}output[name]=x}`;
    }
    return `${code}x=output;`;
  }

  function list(schema: Schema, origin: Origin): string {
    const { items = [], item: rest = restOf(schema) } = schema;
    const length = rest === 'strip' ? items.length : 'x.length';
    let code = `if(!Array.isArray(x))${FAIL}const input=x,output=new Array(${length});`;
    for (const [index, item] of items.entries()) code += `x=input[${index}];${check(item, origin)}output[${index}]=x;`;
    if (rest !== 'strip') {
      code += `for(let i=${items.length};i<input.length;i++){x=input[i];${other(rest, origin)}output[i]=x}`;
    }
    return `${code}x=output;`;
  }

  function other(rest: Schema | 'keep' | 'refuse', origin: Origin): string {
    return rest === 'keep' ? '' : rest === 'refuse' ? FAIL : check(rest, origin);
  }

  const main = functionFor(root, helpers.isOrdinary ? 'unseen' : 'sent');
  // Only now is it known that checking a default runs no code of the user's.
  for (const [index, schema, isMissing] of defaults) {
    data[index] = isPossible && (helpers.defaultOf(schema, isMissing) ?? giveUp());
  }
  // V8 lets programs with the same text share what it learns about them, which would slow each down.
  const source = `const[${data.map((_, index) => `c${index}`)}]=data;${functions.join('')}return ${main}//${programs++}`;
  return isPossible ? { source, data } : undefined;
}

/** Whether the schema's code tells by itself if JSON is ordinary. An object does so by counting its keys. */
function seesAllOf(schema: Schema): boolean {
  const kind = kindOf(schema);
  if (kind === 'leaf') return /^(string|number|boolean)$/.test(schema.type) && isBareLeaf(schema);
  if (kind === 'object') return !Object.keys(schema.entries ?? {}).some((key) => key.includes('proto'));
  return kind !== 'record' && kind !== 'tuple';
}
