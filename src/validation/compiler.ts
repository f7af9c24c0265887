// An accelerator for nodes that run no code of the user's. Compiled code gives the output of a valid value and refuses
// any other, whose errors the runner then finds.
import { generate } from './generate.ts';
import type { Compiled, Node } from './nodes.ts';

export const REFUSED = Symbol('refused');

/** A node is compiled once it has seen `heat` values: by then the cost of compiling is soon won back. */
export const compiler = { heat: 32 };

/** V8 does not optimise a very long function. The parts of a larger node are compiled one by one. */
const MAX_SIZE = 400;

const IGNORED = { complete: true };

export function accelerate(node: Node, input: unknown): unknown {
  if (node.compiled) return node.compiled(input, IGNORED);
  if (node.kind !== 'object' && node.kind !== 'array' && compiler.heat > 0) return REFUSED;
  node.heat += Array.isArray(input) ? input.length : 1;
  if (node.heat < compiler.heat || node.size > MAX_SIZE) return REFUSED;
  node.compiled = compile(node);
  return node.compiled(input, IGNORED);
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
