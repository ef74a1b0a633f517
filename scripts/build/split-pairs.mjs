// Rewrites `const [a, b] = [x, y]` as `const a = x, b = y`, and such assignments likewise. V8 runs the first through an
// array and its iterator. That is slow in cold code, slow to optimise, and keeps the numbers of a loop on the heap.
import { parseSync, Visitor } from 'rolldown/utils';

const NOT_PLAIN = new Set(['AssignmentPattern', 'RestElement', 'SpreadElement']);

const isPairing = (left, right) =>
  left.type === 'ArrayPattern' &&
  right?.type === 'ArrayExpression' &&
  left.elements.length > 0 &&
  left.elements.length === right.elements.length &&
  [...left.elements, ...right.elements].every((element) => element && !NOT_PLAIN.has(element.type));

/** `code` is JavaScript. A value's own text stays in place, so pairings inside it are rewritten too. */
export function splitPairs(code) {
  const edits = [];
  const textOf = ({ start, end }) => code.slice(start, end);
  /** Replaces all of `node` but the values, each of which is bound to its name. */
  const bind = (node, names, values, before = '', after = '') => {
    values.forEach(({ start }, i) =>
      edits.push([values[i - 1]?.end ?? node.start, start, `${i > 0 ? '), ' : before}${names[i]} = (`]),
    );
    edits.push([values.at(-1).end, node.end, `)${after}`]);
  };
  new Visitor({
    VariableDeclaration({ kind, declarations }) {
      // A `var` may be read by a later value before it is set.
      for (const node of kind === 'var' ? [] : declarations)
        if (isPairing(node.id, node.init)) bind(node, node.id.elements.map(textOf), node.init.elements);
    },
    ExpressionStatement(node) {
      const { type, left, right } = node.expression;
      if (type !== 'AssignmentExpression' || !isPairing(left, right)) return;
      const names = left.elements.map((_, i) => `pair$${i}`);
      const stores = left.elements.map((target, i) => `(${textOf(target)} = ${names[i]});`);
      bind(node, names, right.elements, '{ const ', `; ${stores.join(' ')} }`);
    },
  }).visit(parseSync('chunk.js', code).program);
  edits.sort(([a], [b]) => a - b);
  return (
    edits.map(([start, , text], i) => code.slice(edits[i - 1]?.[1], start) + text).join('') +
    code.slice(edits.at(-1)?.[1])
  );
}
