// An accelerator for nodes that run no code of the user's. Compiled code gives the output of a valid value and refuses
// any other, whose errors the runner then finds.
import { generate } from './generate.ts';
import type { Compiled, Node } from './types.ts';

/** Registered, because `sse` from another copy of the library runs the nodes that this copy has compiled. */
export const REFUSED = Symbol.for('lambda-gate.refused');

/** A node is compiled once it has seen `heat` values: by then the cost of compiling is soon won back. */
export const compiler = { heat: 32 };

/** A `v.lazy` may build a node for one run only, which must then see this many times more values to be worth it. */
const FIRST_RUN_FACTOR = 64;

/** V8 does not optimise a very long function. The parts of a larger node are compiled one by one. */
const MAX_SIZE = 400;

/** Incomplete from the start, so that compiled code does not count keys for it. */
const IGNORED_TRACE = { complete: false };

/** For a contract's node, which will see many requests: it is compiled whole at the first, before any of its parts. */
export function expectingMany(node: Node): Node {
  if (Number.isFinite(compiler.heat)) node.heat = Math.max(node.heat, compiler.heat);
  return node;
}

/** For a whole value. Even for one request, compiling costs less than V8 needs to load the runner's walk. */
export function runCompiled(node: Node, input: unknown): unknown {
  if (!node.compiled && node.pure && node.heat >= compiler.heat && node.size <= MAX_SIZE) node.compiled = compile(node);
  return node.compiled ? node.compiled(input, IGNORED_TRACE) : REFUSED;
}

export function accelerate(node: Node, input: unknown, run: number): unknown {
  if (node.compiled) return node.compiled(input, IGNORED_TRACE);
  if (node.kind !== 'object' && node.kind !== 'array' && compiler.heat > 0) return REFUSED;
  node.firstRun ||= run;
  node.heat += Array.isArray(input) ? input.length : 1;
  const needed = node.firstRun === run ? compiler.heat * FIRST_RUN_FACTOR : compiler.heat;
  if (node.heat < needed || node.size > MAX_SIZE) return REFUSED;
  node.compiled = compile(node);
  return node.compiled(input, IGNORED_TRACE);
}

function compile(node: Node): Compiled {
  const program = generate(node);
  try {
    if (program) return new Function('data', 'REFUSED', program.source)(program.data, REFUSED);
  } catch (error) {
    // `--disallow-code-generation-from-strings` and a browser's content security policy both throw this.
    if (!(error instanceof EvalError)) throw error;
    compiler.heat = Infinity;
  }
  return () => REFUSED;
}
