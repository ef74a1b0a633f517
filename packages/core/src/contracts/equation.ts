import type { Points } from '../geometry.js';
import type { BandSamples, ComplexArray } from './initial-data.js';
import type { SmoothFunction } from './medium.js';
import type { ElasticOperator, MatrixOperator, Polarisation } from './system.js';

/** One family of waves exp(i (k.x - omega t)). */
export interface Branch {
  /** The angular frequency omega(x, k), a function of 2d variables. Rays obey x' = d omega/dk, k' = -d omega/dx. */
  readonly hamiltonian: SmoothFunction;
  /** m(x) > 0 such that the branch keeps the L2 norm of u / m. A ray's amplitude carries m(Q) / m(q). */
  readonly amplitude: SmoothFunction;
  /** Whether omega(x, a k) = a omega(x, k) for a > 0. Such a branch has no action, and is singular at k = 0. */
  readonly homogeneous: boolean;
  /** Present on every branch of a system. */
  readonly polarisation?: Polarisation;
}

/** L u = -weight div(stiffness grad u) + potential u. */
export interface SpatialOperator {
  readonly weight: SmoothFunction;
  /** One function for a multiple of the identity, or the rows of a symmetric positive matrix. */
  readonly stiffness: SmoothFunction | readonly (readonly SmoothFunction[])[];
  readonly potential?: SmoothFunction;
}

/** The physics, bound to a medium. */
export interface Equation {
  /**
   * 1: i u_t = L u, with one branch.
   * 2: u_tt = -L u + sources, with the branches +omega and -omega in that order. Real data stay real.
   * A system has such a branch, or such a pair, for each of its modes.
   */
  readonly timeOrder: 1 | 2;
  readonly branches: readonly Branch[];
  /** Each branch's part of u, on the same grid. The grid is taken as periodic, and has a power of two on each axis. */
  split(data: BandSamples, tolerance: number): ComplexArray[];
  /** L, for the direct solvers. Without it only the ray methods apply. */
  readonly operator?: SpatialOperator;
  /** For a system: the names of the field's components. */
  readonly components?: readonly string[];
  /** In place of `operator`, for a solid. The branches' `amplitude` is then density^(-1/2). */
  readonly elastic?: ElasticOperator;
  /** In place of `operator`, for a system of first order in time. */
  readonly matrix?: MatrixOperator;
  /** Throws an `InputError` where coefficients that each obey their rule do not fit together. */
  checkMedium?(points: Points): void;
}

/** What an equation asks of one coefficient of the medium. */
export interface CoefficientRule {
  /** It must be above zero where the wave goes. Every coefficient must be finite there. */
  readonly positive?: boolean;
  /** It may be zero, but not below. A model is held to that at its samples, as its spline may dip between them. */
  readonly nonNegative?: boolean;
  /** Its value when the problem leaves it out. Without one it is required. */
  readonly default?: number;
}
