import { constant, type Graph, type GraphNode, isZero, ONE, scaled, type Term, ZERO } from './graph.js';

type Call = Extract<GraphNode, { operands: unknown }>;

/** The derivative of f = operation(a, b) with respect to operand number `which`. */
function partial(g: Graph, { operation, operands }: Call, f: Term, which: number): Term {
  const [a, b] = operands;
  const inverseRoot = (term: Term): Term => g.reciprocal(g.call('sqrt', term));
  switch (operation) {
    case 'sum':
      return ONE;
    case 'product':
      return operands[1 - which];
    case 'reciprocal':
      return scaled(g.square(f), -1);
    case 'sqrt':
      return scaled(g.reciprocal(f), 1 / 2);
    case 'cbrt':
      return scaled(g.square(g.reciprocal(f)), 1 / 3);
    case 'exp':
      return f;
    case 'log':
      return g.reciprocal(a);
    case 'sin':
      return g.call('cos', a);
    case 'cos':
      return scaled(g.call('sin', a), -1);
    case 'asin':
    case 'acos':
      return scaled(inverseRoot(g.subtract(ONE, g.square(a))), operation === 'asin' ? 1 : -1);
    case 'sinh':
      return g.call('cosh', a);
    case 'cosh':
      return g.call('sinh', a);
    case 'tanh':
      return g.subtract(ONE, g.square(f));
    case 'sech':
      return scaled(g.multiply(f, g.call('tanh', a)), -1);
    case 'logistic':
      return g.subtract(g.square(f), f);
    case 'asinh':
      return inverseRoot(g.add(g.square(a), ONE));
    case 'acosh':
      return inverseRoot(g.subtract(g.square(a), ONE));
    case 'atanh':
      return g.reciprocal(g.subtract(ONE, g.square(a)));
    case 'erf':
    case 'erfc':
      return scaled(g.call('exp', scaled(g.square(a), -1)), (operation === 'erf' ? 2 : -2) / Math.sqrt(Math.PI));
    case 'abs':
      return g.call('sign', a);
    case 'sign':
    case 'floor':
      return ZERO;
    case 'pow':
      return which === 0 ? g.multiply(b, g.power(a, g.subtract(b, ONE))) : g.multiply(f, g.call('log', a));
    case 'atan2':
      return g.divide(which === 0 ? b : scaled(a, -1), g.add(g.square(a), g.square(b)));
    case 'min':
    case 'max': {
      const side = (operation === 'max') === (which === 0) ? 1 / 2 : -1 / 2;
      return g.add(constant(1 / 2), scaled(g.call('sign', g.subtract(a, b)), side));
    }
  }
}

function nodeDerivative(g: Graph, index: number, variable: number, of: (term: Term) => Term): Term {
  const node = g.nodes[index];
  if (node.operation === 'one') return ZERO;
  if (node.operation === 'variable') return node.index === variable ? ONE : ZERO;
  if (node.operation === 'input')
    return variable < node.arity ? g.intern({ ...node, along: [...node.along, variable].sort((a, b) => a - b) }) : ZERO;
  return node.operands.reduce((total, operand, which) => {
    const inner = of(operand);
    return isZero(inner) ? total : g.add(total, g.multiply(partial(g, node, { scale: 1, node: index }, which), inner));
  }, ZERO);
}

/** Exact derivatives along one variable. It remembers its work, and does not recurse. */
export function differentiator(graph: Graph, variable: number): (term: Term) => Term {
  const derivatives = new Map<number, Term>();
  const of = ({ scale, node }: Term): Term => {
    const derivative = derivatives.get(node)!;
    return isZero(derivative) ? ZERO : scaled(derivative, scale);
  };
  return (term) => {
    for (const index of graph.reachable([term], (node) => derivatives.has(node)))
      derivatives.set(index, nodeDerivative(graph, index, variable, of));
    return of(term);
  };
}

/** The value, gradient and Hessian up to `order`, in the rows of `SmoothFunction.evaluate`. */
export function jetTerms(graph: Graph, term: Term, arity: number, order: 0 | 1 | 2): Term[] {
  if (order === 0) return [term];
  const along = Array.from({ length: arity }, (_, variable) => differentiator(graph, variable));
  const gradient = along.map((derivative) => derivative(term));
  const hessian =
    order > 1 ? gradient.flatMap((slope, i) => along.slice(i).map((derivative) => derivative(slope))) : [];
  return [term, ...gradient, ...hessian];
}
