// Puts a module's functions in parentheses, without changing what it does.
import { parse } from 'acorn';
import { ancestor } from 'acorn-walk';
import MagicString from 'magic-string';

/** @import { AnyNode, Node } from 'acorn' */

/**
 * @param {string} source
 * @param {(node: Node) => boolean} isWanted Which functions. A method or a default export stays as it is.
 * @returns {string}
 */
export function parenthesise(source, isWanted) {
  const code = new MagicString(source);
  /** @param {Node} node */
  const wrap = ({ start, end }) => code.prependRight(start, '(').appendLeft(end, ')');

  ancestor(parse(source, { ecmaVersion: 'latest', sourceType: 'module' }), {
    ArrowFunctionExpression(node) {
      if (isWanted(node)) wrap(node);
    },
    FunctionExpression(node) {
      // A method's function starts at its parameters.
      if (isWanted(node) && source[node.start] !== '(') wrap(node);
    },
    FunctionDeclaration(node, _, ancestors) {
      const isExported = ancestors.at(-2)?.type === 'ExportNamedDeclaration';
      const [block, statement] = /** @type {[AnyNode, Node]} */ (ancestors.slice(isExported ? -3 : -2));
      if (!isWanted(node) || !node.id || (block.type !== 'Program' && block.type !== 'BlockStatement')) return;
      wrap(node).remove(node.id.start, node.id.end);
      code.prependRight(node.start, `const ${node.id.name} = `).appendLeft(node.end, ';');

      // A declaration can be called from above, so the constant moves to the top of its block, with its comments.
      const above = block.body.filter(({ end }) => end <= statement.start);
      const start = block.type === 'Program' ? 0 : block.start + 1;
      const top = above.findLast(({ type }) => type === 'ImportDeclaration')?.end ?? start;
      const from = above.at(-1)?.end ?? top;
      if (from > top) code.move(from, statement.end, top);
    },
  });
  return code.toString();
}
