import type { SmoothFunction } from '@frozenwave/core';
import { isPortable, newId, originals, type PortableFormula } from '../portable.js';
import { Program } from '../program/program.js';
import { jetTerms } from './derivative.js';
import { constant, Graph, isConstant, type Term } from './graph.js';

type Expression = Pick<PortableFormula, 'arity' | 'nodes' | 'term'>;

export function graphFrom({ nodes }: Expression): Graph {
  const graph = new Graph();
  for (const node of nodes.slice(1)) graph.intern(node);
  return graph;
}

function smoothFunction(
  expression: Expression,
  inputs: readonly SmoothFunction[],
  portable?: PortableFormula,
): SmoothFunction {
  const { arity, term } = expression;
  const programs: Program[] = [];
  const compile = (order: 0 | 1 | 2): Program => {
    const graph = graphFrom(expression);
    return new Program(graph, jetTerms(graph, term, arity, order), inputs);
  };
  const result: SmoothFunction = {
    arity,
    evaluate: (points, order, out) => (programs[order] ??= compile(order)).evaluate(points, out),
    constant: isConstant(term) ? term.scale : undefined,
    portable,
  };
  if (portable) originals.set(portable, result);
  return result;
}

export function formulaFromData(data: PortableFormula, inputs: readonly SmoothFunction[]): SmoothFunction {
  return smoothFunction(data, inputs, data);
}

/** A term as a function. It keeps only the nodes and the inputs that it needs. */
export function graphFunction(
  source: Graph,
  root: Term,
  arity: number,
  functions: readonly SmoothFunction[],
): SmoothFunction {
  const graph = new Graph();
  const used: SmoothFunction[] = [];
  const term = graph.rebuild(source, root, (node) =>
    graph.intern(node.operation === 'input' ? { ...node, index: indexIn(used, functions[node.index]) } : node),
  );
  const expression = { arity, nodes: graph.nodes, term };
  const inputs = used.map((input) => input.portable);
  if (!inputs.every(isPortable)) return smoothFunction(expression, used);
  return formulaFromData({ kind: 'frozenwave.formula', id: newId(), ...expression, inputs }, used);
}

/** The place of an item in a list, to which it is added if it is new. */
export function indexIn<T>(list: T[], item: T): number {
  return list.includes(item) ? list.indexOf(item) : list.push(item) - 1;
}

export function constantFunction(arity: number, value: number): SmoothFunction {
  return graphFunction(new Graph(), constant(value), arity, []);
}
