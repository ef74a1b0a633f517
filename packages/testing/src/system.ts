// The rules for a system's polarisations and operator. Matrices are held as `MatrixFunction.evaluate` writes them.
import {
  boxSides,
  type Branch,
  brief,
  type ElasticOperator,
  type Equation,
  evaluateAt,
  type MatrixFunction,
  type MatrixOperator,
  type Points,
} from '@frozenwave/core';
import {
  AGREEMENT,
  demand,
  largest,
  largestGap,
  phaseSpaceBox,
  type PhaseSpaceRegion,
  positionsOf,
} from './conformance.js';

/** The step of the differences along a ray, as a share of the region, and the error that they may then have. */
const RAY_STEP = 1e-5;
const DIFFERENCE_ERROR = 1e-4;
/** A rate below this fraction of the highest frequency is rounding. */
const ROUNDING = 1e-13;

/** Arithmetic on a matrix at each of some points. */
class Matrices {
  constructor(
    private readonly size: number,
    private readonly count: number,
  ) {}

  at(matrix: MatrixFunction, points: Points): Float64Array {
    const out = new Float64Array(2 * this.size ** 2 * this.count).fill(NaN);
    matrix.evaluate(points, out);
    return out;
  }

  from(entry: (row: number, column: number, point: number) => readonly [re: number, im: number]): Float64Array {
    const { size, count } = this;
    return Float64Array.from({ length: 2 * size * size * count }, (_, index) => {
      const place = Math.floor(index / (2 * count));
      return entry(Math.floor(place / size), place % size, index % count)[Math.floor(index / count) % 2];
    });
  }

  entry(a: Float64Array, row: number, column: number, point: number): [re: number, im: number] {
    const at = 2 * (row * this.size + column) * this.count + point;
    return [a[at], a[at + this.count]];
  }

  adjoint(a: Float64Array): Float64Array {
    return this.from((i, j, point) => [this.entry(a, j, i, point)[0], -this.entry(a, j, i, point)[1]]);
  }

  product(a: Float64Array, b: Float64Array): Float64Array {
    return this.from((i, j, point) => {
      let [re, im] = [0, 0];
      for (let l = 0; l < this.size; l++) {
        const [[aRe, aIm], [bRe, bIm]] = [this.entry(a, i, l, point), this.entry(b, l, j, point)];
        [re, im] = [re + aRe * bRe - aIm * bIm, im + aRe * bIm + aIm * bRe];
      }
      return [re, im];
    });
  }
}

/** The longest column of a projector at one point. */
export function eigenvectorOf(projector: MatrixFunction, size: number, point: Points): number[][] {
  const matrices = new Matrices(size, 1);
  const entries = matrices.at(projector, point);
  const diagonal = Array.from({ length: size }, (_, i) => matrices.entry(entries, i, i, 0)[0]);
  return diagonal.map((_, row) => matrices.entry(entries, row, diagonal.indexOf(Math.max(...diagonal)), 0));
}

/** P' along the rays, by central differences; and the rate at which the rays cross the region. */
function projectorRate(
  { hamiltonian, polarisation }: Branch,
  region: PhaseSpaceRegion,
  points: Points,
  matrices: Matrices,
) {
  const { count, coordinates } = points;
  const half = coordinates.length / 2;
  const gradient = evaluateAt(hamiltonian, points, 1).subarray(count);
  const velocity = gradient.map((_, i) => (i < half ? gradient[half + i] : -gradient[i - half]));
  const sides = boxSides(phaseSpaceBox(region));
  const crossing = largest(velocity.map((value, i) => value / sides[Math.floor(i / count)]));
  const step = RAY_STEP / (crossing || 1);
  const [before, after] = [-step, step].map((time) =>
    matrices.at(polarisation!.projector, { count, coordinates: coordinates.map((x, i) => x + time * velocity[i]) }),
  );
  return { rate: after.map((value, i) => (value - before[i]) / (2 * step)), crossing };
}

/** Gives the projector. */
function checkPolarisation(
  { branches }: Equation,
  index: number,
  region: PhaseSpaceRegion,
  points: Points,
  matrices: Matrices,
) {
  const [branch, name] = [branches[index], `branch ${index}`];
  const rounding = ROUNDING * largest(branches.map(({ hamiltonian }) => largest(evaluateAt(hamiltonian, points))));
  const { polarisation } = branch;
  demand(polarisation !== undefined, `A system needs a polarisation on every branch, but ${name} has none.`);
  const [projector, transport] = [polarisation.projector, polarisation.transport].map((f) => matrices.at(f, points));
  const defect = largestGap(matrices.product(matrices.adjoint(projector), projector), projector);
  demand(defect <= AGREEMENT, `The projector of ${name} is not orthogonal: P* P is off from P by ${brief(defect)}.`);
  const hermitianPart = largest(matrices.adjoint(transport).map((value, i) => value + transport[i]));
  demand(
    hermitianPart <= AGREEMENT * largest(transport) + rounding,
    `The transport of ${name} is not anti-Hermitian: A + A* is up to ${brief(hermitianPart)}, so a wave's norm would change.`,
  );
  const { rate, crossing } = projectorRate(branch, region, points, matrices);
  const [left, right] = [matrices.product(transport, projector), matrices.product(projector, transport)];
  const gap = largest(rate.map((value, i) => value - left[i] + right[i]));
  demand(
    gap <= DIFFERENCE_ERROR * (largest(rate) + DIFFERENCE_ERROR * crossing) + rounding,
    `The transport of ${name} leaves its eigenspace: along the rays P' is up to ${brief(largest(rate))}, and off from A P - P A by ${brief(gap)}.`,
  );
  demand(
    evaluateAt(polarisation.coupling, points).every((value) => value >= 0 && value < Infinity),
    `The coupling of ${name} must be finite and not negative. Keep crossings out of the region.`,
  );
  return projector;
}

function matrixSymbol({ terms, scaling }: MatrixOperator, points: Points, matrices: Matrices): Float64Array {
  const { count, coordinates } = points;
  const wavenumbers = { count, coordinates: coordinates.subarray(coordinates.length / 2) };
  const scales = scaling?.map((factor) => evaluateAt(factor, positionsOf(points)));
  const values = terms.map(({ coefficient, powers, multiplier }) => {
    const factors = multiplier && evaluateAt(multiplier, wavenumbers);
    return evaluateAt(coefficient, positionsOf(points)).map((value, point) =>
      powers.reduce(
        (all, power, axis) => all * wavenumbers.coordinates[axis * count + point] ** power,
        value * (factors?.[point] ?? 1),
      ),
    );
  });
  return matrices.from((i, j, point) => {
    const sum = [0, 0];
    terms.forEach(({ row, column, imaginary }, term) => {
      if (row === Math.min(i, j) && column === Math.max(i, j)) sum[Number(imaginary)] += values[term][point];
    });
    const scale = scales ? scales[i][point] * scales[j][point] : 1;
    return [scale * sum[0], (i > j ? -scale : scale) * sum[1]];
  });
}

/** (vp^2 - vs^2) k k' + vs^2 |k|^2. */
function elasticSymbol({ vp, vs }: ElasticOperator, points: Points, matrices: Matrices): Float64Array {
  const [fast, slow] = [vp, vs].map((speed) => evaluateAt(speed, positionsOf(points)));
  return matrices.from((i, j, point) => {
    const k = Array.from(
      { length: vp.arity },
      (_, axis) => points.coordinates[(vp.arity + axis) * points.count + point],
    );
    return [
      (fast[point] ** 2 - slow[point] ** 2) * k[i] * k[j] + (i === j ? (slow[point] * Math.hypot(...k)) ** 2 : 0),
      0,
    ];
  });
}

export function checkSystem(equation: Equation, region: PhaseSpaceRegion, points: Points): void {
  const { timeOrder, branches, components, matrix, elastic } = equation;
  const matrices = new Matrices(components!.length, points.count);
  const projectors = branches.map((_, index) => checkPolarisation(equation, index, region, points, matrices));
  /** The sum of weight(omega) P over the modes. */
  const spectralSum = (weight: (omega: number) => number): Float64Array => {
    const weights = branches.map(({ hamiltonian }) => evaluateAt(hamiltonian, points).map(weight));
    return projectors[0].map((_, i) =>
      projectors.reduce(
        (sum, projector, branch) => sum + (weights[branch][i % points.count] * projector[i]) / timeOrder,
        0,
      ),
    );
  };
  const missing = largestGap(
    spectralSum(() => 1),
    matrices.from((i, j) => [Number(i === j), 0]),
  );
  demand(missing <= AGREEMENT, `The projectors of the modes must add up to 1, but miss it by ${brief(missing)}.`);

  const symbol = matrix ? matrixSymbol(matrix, points, matrices) : elastic && elasticSymbol(elastic, points, matrices);
  const gap = symbol
    ? largestGap(
        spectralSum((omega) => omega ** timeOrder),
        symbol,
      ) / largest(symbol)
    : 0;
  demand(
    gap <= AGREEMENT,
    `The operator is not that of the branches: its symbol is off from the sum of omega^${timeOrder} P by ${brief(gap)}.`,
  );
}
