import { InputError, type Points, readFormula, type SmoothFunction, suggest } from '@frozenwave/core';
import { ProgramBuilder } from '../program/builder.js';
import { applyOperation, type ComplexTerm, real } from './complex.js';
import { differentiator } from './derivative.js';
import { graphFunction } from './graph-function.js';
import { constant, type GraphNode, isConstant, isZero, ONE, type Term, ZERO } from './graph.js';

/** The names that a formula may use, besides `pi`, `e` and `i`. */
export interface FormulaScope {
  /** Where the formula stands, for errors. */
  readonly key: string;
  /** Each is a name, or a list of names for the same variable. */
  readonly variables: readonly (string | readonly string[])[];
  readonly constants?: Readonly<Record<string, number>>;
  /** Functions of the first few variables, which the formula names without arguments. */
  readonly coefficients?: Readonly<Record<string, SmoothFunction>>;
}

/** x, y, z. In 2-D, `z` is another name for the second axis. */
export function spaceVariables(dimension: number): string[][] {
  return dimension === 2 ? [['x'], ['y', 'z']] : [['x'], ['y'], ['z']].slice(0, dimension);
}

/** The graph and the names that a formula shares with those derived from it. */
class Workspace extends ProgramBuilder {
  readonly variables: readonly (readonly string[])[];
  readonly key: string;
  private readonly names = new Map<string, ComplexTerm>();

  constructor({ key, variables, constants = {}, coefficients = {} }: FormulaScope) {
    super();
    this.key = key;
    this.variables = variables.map((names) => [names].flat());
    this.variables.forEach((names, index) =>
      names.forEach((name) => this.names.set(name, real(this.graph.variable(index)))),
    );
    for (const [name, f] of Object.entries(coefficients)) this.names.set(name, real(this.embed(f)));
    for (const [name, value] of Object.entries(constants)) this.names.set(name, real(constant(value)));
    if (!this.names.has('i')) this.names.set('i', { re: ZERO, im: ONE });
  }

  read(text: string | number, extra: readonly (readonly [string, ComplexTerm])[] = []): ComplexTerm {
    if (typeof text === 'number') return real(constant(text));
    return readFormula<ComplexTerm>(text, this.key, {
      names: new Map([...this.names, ...extra]),
      number: (value) => real(constant(value)),
      apply: (operation, operands) => applyOperation(this.graph, operation, operands),
    });
  }

  variableIndex(name: string): number {
    const index = this.variables.findIndex((names) => names.includes(name));
    if (index < 0) throw new InputError(this.key, `has no variable "${name}". ${suggest(name, this.variables.flat())}`);
    return index;
  }
}

const LOCALISED = ['exp', 'sech', 'tanh', 'logistic', 'erf', 'erfc'];

/** A parsed formula, real or complex, on which calculus is exact. */
export class Formula {
  private constructor(
    private readonly space: Workspace,
    private readonly value: ComplexTerm,
  ) {}

  static parse(text: string | number, scope: FormulaScope): Formula {
    const space = new Workspace(scope);
    return new Formula(space, space.read(text));
  }

  /** Whether its imaginary part vanishes identically. */
  get real(): boolean {
    return isZero(this.value.im);
  }

  get re(): Formula {
    return new Formula(this.space, real(this.value.re));
  }

  get im(): Formula {
    return new Formula(this.space, real(this.value.im));
  }

  /** Its value, if that is real and the same everywhere. */
  get constant(): number | undefined {
    return this.real && isConstant(this.value.re) ? this.value.re.scale : undefined;
  }

  dependsOn(variable: string): boolean {
    const index = this.space.variableIndex(variable);
    return this.leaves().some((node) =>
      node.operation === 'input' ? index < node.arity : node.operation === 'variable' && node.index === index,
    );
  }

  derivative(variable: string): Formula {
    return this.map(differentiator(this.space.graph, this.space.variableIndex(variable)));
  }

  /** Replaces variables, all at once, by real numbers or formulas in the same scope. */
  substitute(values: Readonly<Record<string, number | string | Formula>>): Formula {
    const { space } = this;
    const replacements = new Map<number, Term>();
    for (const [name, given] of Object.entries(values)) {
      const index = space.variableIndex(name);
      if (this.leaves().some((node) => node.operation === 'input' && index < node.arity))
        throw new InputError(space.key, `"${name}" cannot be replaced inside a model or a plain function.`);
      replacements.set(index, (given instanceof Formula ? given : this.derive(given)).realTerm(space));
    }
    const leaf = (node: GraphNode): Term =>
      (node.operation === 'variable' && replacements.get(node.index)) || space.graph.intern(node);
    return this.map((term) => space.graph.rebuild(space.graph, term, leaf));
  }

  /** Another formula in the same scope, which may also name `parts`: this formula, or others derived from it. */
  derive(text: string | number, parts: Readonly<Record<string, Formula>> = {}): Formula {
    const extra = Object.entries(parts).map(([name, part]) => [name, part.valueIn(this.space)] as const);
    return new Formula(this.space, this.space.read(text, extra));
  }

  /** The sum, difference, product or quotient with a number, or with a formula in the same scope. It parses nothing. */
  with(operation: '+' | '-' | '*' | '/', other: Formula | number): Formula {
    const operand = typeof other === 'number' ? real(constant(other)) : other.valueIn(this.space);
    return new Formula(this.space, applyOperation(this.space.graph, operation, [this.value, operand])!);
  }

  get conjugate(): Formula {
    return new Formula(this.space, applyOperation(this.space.graph, 'conj', [this.value])!);
  }

  /** As a function of the first `arity` variables; all by default. It must be real. */
  toFunction(arity = this.space.variables.length): SmoothFunction {
    const { graph, inputs, variables, key } = this.space;
    const stray = variables.slice(arity).find(([name]) => this.dependsOn(name));
    if (stray) throw new InputError(key, `depends on "${stray[0]}", but must not.`);
    return graphFunction(graph, this.realTerm(this.space), arity, inputs);
  }

  /**
   * For each pulse or front f(a) in the formula, such as exp(a) or tanh(a), the function 1 / (1 + |a|). It peaks there,
   * with the same width, but can be seen from far away, where the pulse is lost in rounding.
   */
  landmarks(): SmoothFunction[] {
    const { graph, inputs, variables } = this.space;
    return graph.reachable([this.value.re, this.value.im]).flatMap((index) => {
      const node = graph.nodes[index];
      if (!('operands' in node) || !LOCALISED.includes(node.operation)) return [];
      const beacon = graph.reciprocal(graph.add(ONE, graph.call('abs', node.operands[0])));
      return [graphFunction(graph, beacon, variables.length, inputs)];
    });
  }

  private valueIn(space: Workspace): ComplexTerm {
    if (space !== this.space)
      throw new InputError(space.key, 'mixes formulas that were parsed separately. Use `derive`.');
    return this.value;
  }

  private realTerm(space: Workspace): Term {
    if (!this.real) throw new InputError(space.key, 'is complex, but must be real. Remove `i`, or take re(...).');
    return this.valueIn(space).re;
  }

  private leaves(): GraphNode[] {
    const { graph } = this.space;
    const nodes = graph.reachable([this.value.re, this.value.im]).map((index) => graph.nodes[index]);
    return nodes.filter((node) => !('operands' in node));
  }

  private map(change: (term: Term) => Term): Formula {
    return new Formula(this.space, { re: change(this.value.re), im: change(this.value.im) });
  }
}

export function parseFormula(text: string | number, scope: FormulaScope): Formula {
  return Formula.parse(text, scope);
}

/** A real formula as a function of its variables, with exact derivatives. */
export function formulaFunction(text: string | number, scope: FormulaScope): SmoothFunction {
  return parseFormula(text, scope).toFunction();
}

/** Evaluates functions of the same variables together, a row of values for each, sharing what their formulas share. */
export function jointValues(functions: readonly SmoothFunction[]): (points: Points, out: Float64Array) => void {
  const builder = new ProgramBuilder();
  return builder.compile(functions.map((f) => builder.embed(f))).evaluate;
}
