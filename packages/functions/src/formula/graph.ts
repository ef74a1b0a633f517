import { REAL_OPERATIONS } from '@frozenwave/core';

/** A number times a node of a graph. Keeping factors out of the nodes lets 2 x y and 3 y x share their work. */
export interface Term {
  readonly scale: number;
  readonly node: number;
}

type UnaryOperation =
  | 'reciprocal'
  | 'sqrt'
  | 'cbrt'
  | 'exp'
  | 'log'
  | 'sin'
  | 'cos'
  | 'asin'
  | 'acos'
  | 'sinh'
  | 'cosh'
  | 'tanh'
  | 'sech'
  | 'logistic'
  | 'asinh'
  | 'acosh'
  | 'atanh'
  | 'erf'
  | 'erfc'
  | 'abs'
  | 'sign'
  | 'floor';

type BinaryOperation = 'pow' | 'atan2' | 'min' | 'max';

export type GraphNode =
  | { readonly operation: 'one' }
  | { readonly operation: 'variable'; readonly index: number }
  /** The derivative, along the given variables in rising order, of a function that is evaluated outside the graph. */
  | { readonly operation: 'input'; readonly index: number; readonly arity: number; readonly along: readonly number[] }
  | { readonly operation: 'sum' | 'product' | UnaryOperation | BinaryOperation; readonly operands: readonly Term[] };

/** Node 0 is the number 1. */
export const constant = (value: number): Term => ({ scale: value, node: 0 });
export const isConstant = (term: Term): boolean => term.node === 0;
export const isZero = (term: Term): boolean => term.scale === 0;
export const ZERO = constant(0);
export const ONE = constant(1);

export function scaled(term: Term, factor: number): Term {
  const scale = term.scale * factor;
  return scale === 0 ? ZERO : { scale, node: term.node };
}

const unit = ({ node }: Term): Term => ({ scale: 1, node });

const FOLD = {
  ...REAL_OPERATIONS,
  reciprocal: (x: number): number => 1 / x,
  logistic: (x: number): number => 1 / (1 + Math.exp(x)),
};

/** Whole powers up to this become products. */
const LARGEST_EXPANDED_POWER = 1024;

export const operandsOf = (node: GraphNode): readonly Term[] => ('operands' in node ? node.operands : []);

function signature(node: GraphNode): string {
  if (!('operands' in node)) return JSON.stringify(node);
  return node.operands.reduce((text, term) => `${text} ${term.scale}@${term.node}`, node.operation as string);
}

/** Real expressions, simplified as they are built, with equal ones stored once. Operands come before their users. */
export class Graph {
  readonly nodes: GraphNode[] = [{ operation: 'one' }];
  private readonly known = new Map<string, number>();

  /** The node as it is, with no simplification. */
  intern(node: GraphNode): Term {
    const key = signature(node);
    if (!this.known.has(key)) this.known.set(key, this.nodes.push(node) - 1);
    return { scale: 1, node: this.known.get(key)! };
  }

  variable(index: number): Term {
    return this.intern({ operation: 'variable', index });
  }

  add(a: Term, b: Term): Term {
    if (isZero(a) || isZero(b)) return isZero(a) ? b : a;
    if (a.node === b.node) return scaled(unit(a), a.scale + b.scale);
    const [first, second] = a.node > b.node ? [a, b] : [b, a];
    const common = Math.abs(a.scale) === Math.abs(b.scale) ? first.scale : first.scale < 0 ? -1 : 1;
    const operands = [first, second].map(({ scale, node }) => ({ scale: scale / common, node }));
    return scaled(this.intern({ operation: 'sum', operands }), common);
  }

  subtract(a: Term, b: Term): Term {
    return this.add(a, scaled(b, -1));
  }

  multiply(a: Term, b: Term): Term {
    if (isZero(a) || isZero(b)) return ZERO;
    if (isConstant(a) || isConstant(b)) return isConstant(a) ? scaled(b, a.scale) : scaled(a, b.scale);
    // The square of a distance is smooth at its centre, although the distance is not.
    const [inner] = a.node === b.node ? (this.match(a, 'sqrt') ?? this.match(a, 'abs') ?? []) : [];
    if (inner && this.match(a, 'abs')) return scaled(this.square(inner), a.scale * b.scale);
    if (inner && this.isSumOfSquares(inner)) return scaled(inner, a.scale * b.scale);
    const operands = a.node > b.node ? [unit(a), unit(b)] : [unit(b), unit(a)];
    return scaled(this.intern({ operation: 'product', operands }), a.scale * b.scale);
  }

  dot(a: readonly Term[], b: readonly Term[]): Term {
    return a.reduce((sum, term, i) => this.add(sum, this.multiply(term, b[i])), ZERO);
  }

  square(a: Term): Term {
    return this.multiply(a, a);
  }

  divide(a: Term, b: Term): Term {
    if (isConstant(b)) return scaled(unit(a), a.scale / b.scale);
    return this.multiply(a, this.reciprocal(b));
  }

  /** 1/cosh and 1/(c + exp) become functions of their own, whose derivatives do not overflow far from a front. */
  reciprocal(a: Term): Term {
    if (isConstant(a)) return constant(1 / a.scale);
    const factors = this.match(a, 'product');
    const base = factors && factors[0].node === factors[1].node ? factors[0] : unit(a);
    const [coshOf] = this.match(base, 'cosh') ?? [];
    const [growing, offset] = this.match(base, 'sum') ?? [];
    const [exponent] = (offset && isConstant(offset) && offset.scale > 0 && this.match(growing, 'exp')) || [];
    if (!coshOf && !exponent) return scaled(this.intern({ operation: 'reciprocal', operands: [unit(a)] }), 1 / a.scale);
    const inverse = coshOf
      ? this.call('sech', coshOf)
      : scaled(
          this.call('logistic', this.add(exponent, constant(Math.log(growing.scale / offset.scale)))),
          1 / offset.scale,
        );
    return scaled(base.node === a.node ? inverse : this.square(inverse), 1 / a.scale);
  }

  power(base: Term, exponent: Term): Term {
    if (isConstant(base) && base.scale > 0 && !isConstant(exponent))
      return this.call('exp', scaled(exponent, Math.log(base.scale)));
    const n = exponent.scale;
    if (isConstant(base) || !isConstant(exponent)) return this.call('pow', base, exponent);
    if (Math.abs(n) === 0.5) return this.power(this.call('sqrt', base), constant(2 * n));
    if (!Number.isInteger(n) || Math.abs(n) > LARGEST_EXPANDED_POWER) return this.call('pow', base, exponent);
    // A large factor stays in the base, where its power cannot overflow apart from the power of the node.
    const safe = Math.abs(n * Math.log10(Math.abs(base.scale))) < 50;
    const factor = safe ? base : this.intern({ operation: 'sum', operands: [base, ZERO] });
    return wholePower(n < 0 ? this.reciprocal(factor) : factor, Math.abs(n), ONE, (a, b) => this.multiply(a, b));
  }

  call(operation: UnaryOperation | BinaryOperation, ...operands: Term[]): Term {
    if (operands.every(isConstant)) return constant(FOLD[operation](operands[0].scale, operands[1]?.scale));
    return this.intern({ operation, operands });
  }

  /** The nodes that the terms need, in rising order. Nodes for which `stop` holds are left out, with their operands. */
  reachable(terms: readonly Term[], stop?: (node: number) => boolean): number[] {
    const found = new Set<number>();
    const pending = [...terms];
    while (pending.length > 0) {
      const { node } = pending.pop()!;
      if (found.has(node) || stop?.(node)) continue;
      found.add(node);
      pending.push(...operandsOf(this.nodes[node]));
    }
    return [...found].sort((a, b) => a - b);
  }

  /** Builds a term of `source` again in this graph, with `leaf` in place of each variable and input. */
  rebuild(source: Graph, term: Term, leaf: (node: GraphNode) => Term): Term {
    const built = new Map([[0, ONE]]);
    const translate = ({ scale, node }: Term): Term => scaled(built.get(node)!, scale);
    for (const index of source.reachable([term], (node) => node === 0)) {
      const node = source.nodes[index];
      built.set(index, 'operands' in node ? this.build(node.operation, node.operands.map(translate)) : leaf(node));
    }
    return translate(term);
  }

  private build(operation: 'sum' | 'product' | UnaryOperation | BinaryOperation, operands: Term[]): Term {
    const [a, b] = operands;
    if (operation === 'sum') return isZero(b) && !isConstant(a) ? this.intern({ operation, operands }) : this.add(a, b);
    if (operation === 'product') return this.multiply(a, b);
    return operation === 'reciprocal' ? this.reciprocal(a) : this.call(operation, ...operands);
  }

  private match(term: Term, operation: GraphNode['operation']): readonly Term[] | undefined {
    const node = this.nodes[term.node];
    return node.operation === operation ? operandsOf(node) : undefined;
  }

  private isSumOfSquares(term: Term, depth = 4): boolean {
    if (!(term.scale > 0) || depth < 0) return false;
    const factors = this.match(term, 'product');
    if (factors) return factors[0].node === factors[1].node;
    return (
      isConstant(term) || (this.match(term, 'sum')?.every((part) => this.isSumOfSquares(part, depth - 1)) ?? false)
    );
  }
}

/** base^n by repeated squaring. */
export function wholePower<T>(base: T, n: number, one: T, multiply: (a: T, b: T) => T): T {
  if (n < 2) return n === 1 ? base : one;
  const rest = wholePower(multiply(base, base), Math.floor(n / 2), one, multiply);
  return n % 2 === 1 ? multiply(rest, base) : rest;
}
