// Writes the source of a pure node's validator. Nothing from a schema is ever put into that text: keys, limits and
// patterns are handed over in `data`, and the text holds only names that are made here.
import { isContainer } from '../basics/values.ts';
import { isAction } from '../schema/actions.ts';
import { codeOfRefusal } from '../schema/inline.ts';
import { NO_MESSAGE } from '../schema/issues.ts';
import { mayTakeAnyObject } from '../schema/questions.ts';
import { codeToRun } from '../schema/run.ts';
import type { Action, Schema } from '../schema/types.ts';
import { copyOfData } from './data.ts';
import { watchesFlatKeys } from './flat-keys.ts';
import { nodeForDefault } from './nodes.ts';
import type { Field, Node, NodeOf, Rest, Step } from './types.ts';

const MAX = Number.MAX_SAFE_INTEGER;

interface Program {
  source: string;
  data: unknown[];
}

type CheckBy = (node: Node, fail: string) => string;

let programs = 0;

/** `undefined` if the node holds something that only the runner can do. */
export function generate(root: Node): Program | undefined {
  const data: unknown[] = [];
  let names = 0;
  let possible = true;
  const fresh = (): string => `v${names++}`;
  const constant = (value: unknown): string => `c${data.push(value) - 1}`;
  // Only a JSON body is inspected as a whole, so only its code reports what it has not looked at.
  const traced = root.reading.from === 'json';
  const overlooked = (when = 'true'): string => (traced ? `if(${when})trace.complete=false;` : '');

  // Each function writes statements that replace the variable `x` with its output, or else run `fail`.
  function check(node: Node, x: string, fail: string): string {
    return (node.convert ? `${x}=${constant(node.convert)}(${x});` : '') + checkConverted(node, x, fail);
  }

  function checkConverted(node: Node, x: string, fail: string): string {
    if ('restAt' in node && node.restAt) possible = false;
    switch (node.kind) {
      case 'leaf': {
        // Only the runner can look up a long integer's digits, so no other option of a union may take it either.
        const unsafe = node.integers ? `if(typeof ${x}==='number'&&(${x}>${MAX}||${x}<-${MAX}))return REFUSED;` : '';
        return unsafe + judge(node.schema, x, fail) + (mayTakeAnyObject(node.schema) ? overlooked() : '');
      }
      case 'pipe':
        return check(node.first, x, fail) + node.steps.map((each) => step(each, x, fail)).join('');
      case 'optional': {
        const unlessEmpty: CheckBy = (inner, orElse) => `if(!(${isEmpty(node, x)})){${check(inner, x, orElse)}}`;
        if (node.schema.default === undefined) return unlessEmpty(node.inner, fail);
        return orDefault(node.inner, isEmpty(node, x), `${x}=${defaultOf(node.schema)};`, unlessEmpty, fail);
      }
      case 'required':
        return `if(${isEmpty(node, x)})${fail};${check(node.inner, x, fail)}if(${isEmpty(node, x)})${fail};`;
      case 'object':
        return object(node, x, fail);
      case 'array':
        return array(node, x, fail);
      case 'union':
      case 'variant':
        return firstOf(node.options, x, fail);
      case 'map':
      case 'set':
      case 'intersect':
      case 'custom':
      case 'opaque':
      case 'lazy':
      case 'waiting':
        possible = false;
        return '';
    }
  }

  function step(each: Step, x: string, fail: string): string {
    if (!each.action) return check(each.node, x, fail);
    return (each.pattern ? `${constant(each.pattern)}.lastIndex=0;` : '') + judge(each.action, x, fail);
  }

  function judge(checker: Schema | Action, x: string, fail: string): string {
    const refusal = codeOfRefusal(checker, x, constant);
    if (refusal) return `if(${refusal})${fail};`;
    const dataset = fresh();
    const given = `{value:${x},typed:${isAction(checker)}}`;
    const run = codeToRun(
      constant(checker.source),
      given,
      constant({ message: NO_MESSAGE, timeZone: root.reading.timeZone }),
    );
    return `const ${dataset}=${run};if(${dataset}.issues)${fail};${x}=${dataset}.value;`;
  }

  function orDefault(node: Node, isNeeded: string, fill: string, checkBy: CheckBy, fail: string): string {
    const forDefault = nodeForDefault(node);
    // A node that converts nothing checks its default too, so the code of nested defaults does not double at each level.
    if (forDefault === node) return `if(${isNeeded})${fill}${checkBy(node, fail)}`;
    // Only the runner gives a default of the wrong type its second chance.
    return `if(${isNeeded}){${fill}${checkBy(forDefault, 'return REFUSED')}}else{${checkBy(node, fail)}}`;
  }

  function defaultOf({ default: value }: Schema): string {
    return isContainer(value) ? `${constant(copyOfData)}(${constant(value)})` : constant(value);
  }

  function object(node: NodeOf<'object'>, x: string, fail: string): string {
    if (watchesFlatKeys(node)) possible = false;
    const [output, key, value] = [fresh(), fresh(), fresh()];
    let code = `if(typeof ${x}!=='object'||${x}===null||Array.isArray(${x}))${fail};const ${output}={};`;
    const unread = fresh();
    code += `let ${unread}=0;${traced ? `if(trace.complete)for(const _ in ${x})${unread}++;` : ''}`;
    for (const each of node.fields) code += field(node, each, { x, output, unread }, fail);
    code += overlooked(node.convert || node.fields.some(({ mustOwn }) => mustOwn) ? 'true' : `${unread}!==0`);
    if (node.rest !== 'strip') {
      code += `for(let ${key} of Object.keys(${x})){if(${constant(node.known)}.has(${key})||${key}==='__proto__')continue;`;
      code += `let ${value}=${x}[${key}];${node.keys ? `${check(node.keys, key, fail)}if(${key}==='__proto__')${fail};` : ''}`;
      code += `${rest(node.rest, value, fail)}${output}[${key}]=${value};}`;
    }
    return `${code}${x}=${output};`;
  }

  function field(
    owner: Node,
    { key: name, node, mustOwn }: Field,
    names: Record<'x' | 'output' | 'unread', string>,
    fail: string,
  ): string {
    const { x, output, unread } = names;
    const [key, value] = [constant(name), fresh()];
    const has = mustOwn ? `Object.hasOwn(${x},${key})` : `${key} in ${x}`;
    const read = `let ${value}=${mustOwn ? `${has}?${x}[${key}]:undefined` : `${x}[${key}]`};if(${value}!==undefined)${unread}--;`;
    if (!node) return `${read}if(${value}${owner.reading.raw ? '!==' : '!='}undefined)${fail};`;

    const isMissing = `${value}===undefined&&!(${has})`;
    const keep: CheckBy = (checker, orElse) => `${check(checker, value, orElse)}${output}[${key}]=${value};`;
    if (!node.schema.mayBeMissing) return `${read}if(${isMissing})${fail};${keep(node, fail)}`;
    if (node.schema.default === undefined) return `${read}if(!(${isMissing})){${keep(node, fail)}}`;
    return read + orDefault(node, isMissing, `${value}=${defaultOf(node.schema)};`, keep, fail);
  }

  function array(node: NodeOf<'array'>, x: string, fail: string): string {
    const [output, index, value] = [fresh(), fresh(), fresh()];
    let code = `if(!Array.isArray(${x}))${fail};const ${output}=new Array(${node.rest === 'strip' ? node.items.length : `${x}.length`});`;
    for (const [at, each] of node.items.entries()) {
      code += `{let ${value}=${x}[${at}];${check(each, value, fail)}${output}[${at}]=${value};}`;
    }
    if (node.rest !== 'strip') {
      code += `for(let ${index}=${node.items.length};${index}<${x}.length;${index}++){let ${value}=${x}[${index}];`;
      code += `${rest(node.rest, value, fail)}${output}[${index}]=${value};}`;
    }
    if (typeof node.rest !== 'object') code += overlooked(`${x}.length>${node.items.length}`);
    return `${code}${x}=${output};`;
  }

  function rest(policy: Rest, x: string, fail: string): string {
    if (typeof policy === 'object') return check(policy, x, fail);
    return policy === 'refuse' ? `${fail};` : '';
  }

  function firstOf(options: Node[], x: string, fail: string): string {
    const done = fresh();
    const attempts = options.map((option) => {
      const [attempt, value] = [fresh(), fresh()];
      return `${attempt}:{let ${value}=${x};${check(option, value, `break ${attempt}`)}${x}=${value};break ${done};}`;
    });
    return `${done}:{${attempts.join('')}${fail};}`;
  }

  const body = check(root, 'x', 'return REFUSED');
  const constants = data.map((_, index) => `c${index}`).join();
  // A body that nobody has inspected yet may be deep enough to make an action throw. The runner then meets it in order.
  const guarded = `try{${body}return x}catch{return REFUSED}`;
  // V8 lets functions with the same text share what it learns about them, which would slow each down.
  const source = `const[${constants}]=data;return function validate${programs++}(x,trace){${guarded}}`;
  return possible ? { source, data } : undefined;
}

function isEmpty(node: NodeOf<'optional' | 'required'>, x: string): string {
  return [node.null && `${x}===null`, node.undefined && `${x}===undefined`].filter(Boolean).join('||') || 'false';
}
