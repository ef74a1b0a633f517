// What an equation adds when its field has several components. Inside the solver the components lie one after another,
// each laid out as a scalar field. Only results have them as their last axis.
import type { Points } from '../geometry.js';
import type { SmoothFunction } from './medium.js';

/** A complex n by n matrix that depends on (x, k), evaluated a batch at a time. */
export interface MatrixFunction {
  /** Writes rows of `points.count` numbers: entry (i, j) has its real part in row 2 (n i + j), its imaginary part in the next. */
  evaluate(points: Points, out: Float64Array): void;
  /** If it is made of formulas: a function for each of those rows, which a program of the caller's can take in. */
  readonly entries?: readonly SmoothFunction[];
  /** Cloneable data from which a worker builds the function again. Without it, the work stays on one thread. */
  readonly portable?: unknown;
}

/** The direction, among a system's components, in which the waves of one branch oscillate. */
export interface Polarisation {
  /** The kind of wave, for messages: `P`, `S`, `band 1`. */
  readonly mode: string;
  /** The orthogonal projector P onto the branch's eigenspace. */
  readonly projector: MatrixFunction;
  /**
   * The anti-Hermitian A with which a wave's vector turns along a ray: w' = A w. It keeps w in the eigenspace, and
   * turns what lies outside with it: A = [P', P] - P {P, H - omega} P / 2.
   */
  readonly transport: MatrixFunction;
  /**
   * About the amplitude of the other modes that a wave of amplitude 1 drives at (x, k): the rate at which the medium
   * changes along the ray, over the gap to their frequencies. It grows without bound at a crossing. Values only.
   */
  readonly coupling: SmoothFunction;
}

/** density u_tt = div(lambda tr(e) I + 2 mu e), with mu = density vs^2 and lambda + 2 mu = density vp^2. */
export interface ElasticOperator {
  readonly vp: SmoothFunction;
  readonly vs: SmoothFunction;
  readonly density: SmoothFunction;
}

/** One term coefficient(x) k^powers multiplier(k) of an entry on or above the diagonal of a Hermitian matrix. */
export interface SymbolTerm {
  readonly row: number;
  readonly column: number;
  /** Whether it has the factor i. */
  readonly imaginary: boolean;
  readonly coefficient: SmoothFunction;
  /** The power of each component of k. */
  readonly powers: readonly number[];
  /** A function of k, only beside a constant coefficient. */
  readonly multiplier?: SmoothFunction;
}

/** i u_t = S L S u, where L has the sum of the terms as its Weyl symbol, and S(x) is diagonal and positive. */
export interface MatrixOperator {
  readonly terms: readonly SymbolTerm[];
  /** The diagonal of S; ones by default. */
  readonly scaling?: readonly SmoothFunction[];
}
