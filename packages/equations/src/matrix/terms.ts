// An entry of a matrix as a sum of products of a function of x and a function of k, which a Fourier method can apply.
import { type FormulaOperation, readFormula, type SymbolTerm } from '@frozenwave/core';
import type { Formula } from '@frozenwave/functions';
import type { FormulaText } from '../definition.js';
import type { SymbolSpace } from '../symbol-space.js';

/** coefficient(x) k^powers multiplier(k). */
interface Product {
  readonly coefficient: Formula;
  readonly powers: readonly number[];
  readonly multiplier?: Formula;
}

interface Expansion {
  readonly value: Formula;
  /** None if x and k are mixed in another way. */
  readonly products?: readonly Product[];
  /** For the length p, whose even powers are polynomials. */
  readonly square?: Expansion;
}

/** Higher powers are not multiplied out. */
const HIGHEST_POWER = 8;

class Expander {
  private readonly one: Product;
  private readonly names: Map<string, Expansion>;

  constructor(
    private readonly space: SymbolSpace,
    scale: number,
  ) {
    this.one = { coefficient: space.formula(1), powers: space.momenta.map(() => 0) };
    const { p: length, ...components } = space.momentum(scale);
    const linear = (value: Formula): Expansion => ({
      value,
      products: [{ coefficient: space.formula(scale), powers: space.momenta.map((k) => Number(value.dependsOn(k))) }],
    });
    const square = space.momenta
      .map((name) => this.apply('*', [linear(components[name]), linear(components[name])]))
      .reduce((a, b) => this.apply('+', [a, b]));
    this.names = new Map([
      ...space.names.map((name) => [name, this.whole(space.formula(name))] as const),
      ...Object.entries(components).map(([name, value]) => [name, linear(value)] as const),
      ['p', { ...this.whole(length), square }],
    ]);
  }

  /** The text must be sound. */
  expand(text: FormulaText): readonly Product[] | undefined {
    return readFormula<Expansion>(String(text), 'equation', {
      names: this.names,
      number: (number) => this.whole(this.space.formula(number)),
      apply: (operation, operands) => this.apply(operation, operands),
    }).products;
  }

  /** As one product, if it is a function of x alone or of k alone. */
  private whole(value: Formula): Expansion {
    const { space, one } = this;
    if (!space.dependsOnMomentum(value)) return { value, products: [{ ...one, coefficient: value }] };
    if (space.positions.some((x) => value.dependsOn(x))) return { value };
    return { value, products: [{ ...one, multiplier: value }] };
  }

  private apply(operation: FormulaOperation, operands: readonly Expansion[]): Expansion {
    const { space } = this;
    const [a, b = a] = operands;
    const call = operation.length === 1 ? `a ${operation} b` : `${operation}(${operands.length === 1 ? 'a' : 'a, b'})`;
    const value = space.formula(call, { a: a.value, b: b.value });
    const products = space.dependsOnMomentum(value) ? this.productsOf(operation, a, b) : undefined;
    return products ? { value, products: collected(products) } : this.whole(value);
  }

  private productsOf(operation: FormulaOperation, a: Expansion, b: Expansion): readonly Product[] | undefined {
    const { space, one } = this;
    if (!a.products || !b.products) return undefined;
    if (operation === '+') return [...a.products, ...b.products];
    if (operation === '-') return [...a.products, ...times(b.products, [{ ...one, coefficient: space.formula(-1) }])];
    if (operation === '*') return times(a.products, b.products);
    if (operation === '/') {
      const inverse = this.whole(space.formula('1 / b', { b: b.value })).products;
      return inverse && times(a.products, inverse);
    }
    const power = operation === 'pow' ? (b.value.constant ?? -1) : -1;
    if (!Number.isInteger(power) || power < 0 || power > HIGHEST_POWER) return undefined;
    const [base, count] = a.square && power % 2 === 0 ? [a.square, power / 2] : [a, power];
    return Array.from({ length: count }, () => base.products!).reduce((x, y) => collected(times(x, y)), [one]);
  }
}

const times = (left: readonly Product[], right: readonly Product[]): Product[] =>
  left.flatMap((a) =>
    right.map((b) => ({
      coefficient: a.coefficient.with('*', b.coefficient),
      powers: a.powers.map((power, axis) => power + b.powers[axis]),
      multiplier: a.multiplier && b.multiplier ? a.multiplier.with('*', b.multiplier) : (a.multiplier ?? b.multiplier),
    })),
  );

/** Adds up the coefficients of each monomial. */
function collected(products: readonly Product[]): Product[] {
  const found = new Map<string | Product, Product>();
  for (const next of products) {
    const key = next.multiplier ? next : next.powers.join();
    found.set(key, { ...next, coefficient: next.coefficient.with('+', found.get(key)?.coefficient ?? 0) });
  }
  return [...found.values()];
}

/**
 * The terms of H(x, eps k) / eps. None, unless all that depends on x is a polynomial in p: the Weyl operator of any
 * other product is no finite sum of such.
 */
export function termsOf(
  texts: readonly (readonly FormulaText[])[],
  space: SymbolSpace,
  epsilon: number,
): SymbolTerm[] | undefined {
  const expander = new Expander(space, epsilon);
  const asPositions = Object.fromEntries(space.momenta.map((k, axis) => [k, space.positions[axis]]));
  const terms: SymbolTerm[] = [];
  for (const [row, entries] of texts.entries()) {
    for (let column = row; column < entries.length; column++) {
      const products = expander.expand(entries[column]);
      if (!products) return undefined;
      for (const { coefficient, powers, multiplier } of products) {
        if (multiplier && space.positions.some((x) => coefficient.dependsOn(x))) return undefined;
        const factor = (multiplier?.substitute(asPositions).with('*', coefficient) ?? coefficient).with('/', epsilon);
        for (const imaginary of row === column ? [false] : [false, true]) {
          const part = (imaginary ? factor.im : factor.re).toFunction(space.dimension);
          const functions = multiplier
            ? { coefficient: space.formula(1).toFunction(space.dimension), multiplier: part }
            : { coefficient: part };
          if (part.constant !== 0) terms.push({ row, column, imaginary, powers, ...functions });
        }
      }
    }
  }
  return terms;
}
