import type { SmoothFunction } from '@frozenwave/core';
import { jetTerms } from '../formula/derivative.js';
import { graphFrom, indexIn } from '../formula/graph-function.js';
import { constant, Graph, type Term } from '../formula/graph.js';
import { isPortable } from '../portable.js';
import { reviveFunction } from '../revive.js';
import { Program } from './program.js';

/** A graph that takes in functions of its first variables, and compiles terms that are built from them. */
export class ProgramBuilder {
  readonly graph = new Graph();
  /** The functions that are evaluated outside the graph. */
  readonly inputs: SmoothFunction[] = [];

  /** Constants and formulas join the graph. Any other function becomes an input. */
  embed(f: SmoothFunction): Term {
    if (f.constant !== undefined) return constant(f.constant);
    const { graph, inputs } = this;
    const data = f.portable;
    if (!isPortable(data) || data.kind !== 'frozenwave.formula')
      return graph.intern({ operation: 'input', index: indexIn(inputs, f), arity: f.arity, along: [] });
    const own = data.inputs.map((input) => indexIn(inputs, reviveFunction(input)));
    return graph.rebuild(graphFrom(data), data.term, (node) =>
      graph.intern(node.operation === 'input' ? { ...node, index: own[node.index] } : node),
    );
  }

  /** The rows that `f.evaluate` writes. */
  jet(f: SmoothFunction, order: 0 | 1 | 2): Term[] {
    return jetTerms(this.graph, this.embed(f), f.arity, order);
  }

  compile(outputs: readonly Term[]): Program {
    return new Program(this.graph, outputs, this.inputs);
  }
}
