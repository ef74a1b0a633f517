// A branch's polarisation, as formulas in the matrix H and its eigenvalues, with no eigenvectors. P is the projector of
// the eigenvalue lambda, and R = (lambda - H)^-1 (1 - P). Perturbation theory gives dP = R dH P + P dH R.
import type { MatrixFunction, Polarisation, SmoothFunction } from '@frozenwave/core';
import { type Formula, formulaMatrix } from '@frozenwave/functions';
import type { SymbolSpace } from '../symbol-space.js';
import { derivative, hermitian, mapEntries, type Matrix, product, scaled, squaredSize, sum, total } from './algebra.js';
import type { LevelOf } from './eigensystem.js';
import { projectorOf, transportOf } from './perturbation.js';

/** The Weyl symbol of a system's frequency, in x and k. */
export interface FrequencySymbol {
  readonly space: SymbolSpace;
  readonly matrix: Matrix;
  /** The next term, of the size of the medium's gradient. It turns the polarisation, but does not bend the rays. */
  readonly subprincipal?: Matrix;
  /** The distinct eigenvalues of `matrix`. */
  readonly eigenvalues: readonly Formula[];
  /** If those have no closed form. Formulas would then diagonalise the matrix once for each of them. */
  readonly levels?: readonly LevelOf<SmoothFunction>[];
}

class BranchAlgebra {
  private readonly own: Formula;
  private readonly others: Formula[];
  private readonly inverseGaps: Formula[];

  constructor(
    private readonly symbol: FrequencySymbol,
    branch: number,
  ) {
    const { space, eigenvalues } = symbol;
    this.own = eigenvalues[branch];
    this.others = eigenvalues.toSpliced(branch, 1);
    this.inverseGaps = this.others.map((other) => space.formula(1).with('/', this.own.with('-', other)));
  }

  /** Lagrange's products: T(l + 1) = T(l) (H - mu_l) / (lambda - mu_l), from 1 up to P. */
  products(): Matrix[] {
    const { space, matrix } = this.symbol;
    const products = [mapEntries(matrix, (_, i, j) => space.formula(i === j ? 1 : 0))];
    this.others.forEach((other, l) => {
      const shifted = mapEntries(matrix, (entry, i, j) => (i === j ? entry.with('-', other) : entry));
      products.push(hermitian(product(products[l], scaled(shifted, this.inverseGaps[l]))));
    });
    return products;
  }

  /** A = X - X*, where X = R H' P - P (sum over the axes of H_k R H_x + i subprincipal) P / 2. */
  transport(): Matrix {
    const { space, matrix, subprincipal } = this.symbol;
    const products = this.products();
    const projector = products.at(-1)!;
    // The sum of T(l) / (lambda - mu_l) times lambda - H telescopes to 1 - P.
    const outside = this.inverseGaps.map((factor, l) => scaled(sum([products[l], scaled(projector, -1)]), factor));
    const resolvent = hermitian(sum([scaled(matrix, 0), ...outside]));
    const within = space.positions.map((x, axis) =>
      product(derivative(matrix, space.momenta[axis]), product(resolvent, derivative(matrix, x))),
    );
    if (subprincipal) within.push(scaled(subprincipal, space.formula('i')));
    const turn = sum([product(resolvent, this.rate()), scaled(product(projector, sum(within)), -1 / 2)]);
    const half = product(turn, projector);
    return mapEntries(half, (entry, i, j) => entry.with('-', half[j][i].conjugate));
  }

  /** |H'| / gap^2, with the root mean square of the eigenvalues as the norm. It needs no change of P to be large. */
  coupling(): Formula {
    const { space, matrix } = this.symbol;
    const square = total(this.rate().flat().map(squaredSize)).with('/', matrix.length);
    const nearest = this.inverseGaps.reduce(
      (most, a) => space.formula('max(most, a^2)', { most, a }),
      space.formula(0),
    );
    return space.formula('sqrt(square) * nearest', { square, nearest });
  }

  /** H', along the ray. */
  private rate(): Matrix {
    const { space, matrix } = this.symbol;
    return sum(
      space.positions.flatMap((x, axis) => {
        const k = space.momenta[axis];
        return [
          scaled(derivative(matrix, x), this.own.derivative(k)),
          scaled(derivative(matrix, k), this.own.derivative(x).with('*', -1)),
        ];
      }),
    );
  }
}

/** Each member is built when it is first read, so a branch that no wave takes costs nothing. */
export function polarisationOf(symbol: FrequencySymbol, branch: number): Polarisation {
  const algebra = new BranchAlgebra(symbol, branch);
  const level = symbol.levels?.[branch];
  const built: { projector?: MatrixFunction; transport?: MatrixFunction; coupling?: SmoothFunction } = {};
  return {
    mode: `band ${branch + 1}`,
    get projector() {
      return (built.projector ??= level ? projectorOf(level) : formulaMatrix(algebra.products().at(-1)!));
    },
    get transport() {
      return (built.transport ??= level ? transportOf(level) : formulaMatrix(algebra.transport()));
    },
    get coupling() {
      return (built.coupling ??= algebra.coupling().toFunction());
    },
  };
}
