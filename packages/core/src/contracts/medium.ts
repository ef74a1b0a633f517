import type { Box, Points } from '../geometry.js';

/**
 * A real function of `arity` variables with two continuous derivatives, evaluated a batch at a time.
 * Coefficients are functions of x; Hamiltonians are functions of (x, k).
 */
export interface SmoothFunction {
  readonly arity: number;
  /**
   * Writes rows of `points.count` numbers to `out`: the value; from order 1, the gradient; from order 2, the upper
   * triangle of the Hessian, row by row (xx, xy, yy). Where the function is undefined it writes NaN and does not throw.
   */
  evaluate(points: Points, order: 0 | 1 | 2, out: Float64Array): void;
  /** Its value, if that is the same everywhere. */
  readonly constant?: number;
  /** Cloneable data from which a worker builds the function again. Without it, the work stays on one thread. */
  readonly portable?: unknown;
}

/** One coefficient of a medium, such as the speed. */
export interface Coefficient extends SmoothFunction {
  /** For a gridded model: where its samples lie, and the standard deviation with which it was smoothed (or 0). */
  readonly model?: { readonly extent: Box; readonly spacing: readonly number[]; readonly smooth: number };
}

/** The coefficients that an equation asks for, by name. */
export type Medium = Readonly<Record<string, Coefficient>>;

/** The number of rows that `SmoothFunction.evaluate` writes. */
export function jetRows(arity: number, order: 0 | 1 | 2): number {
  return 1 + (order > 0 ? arity : 0) + (order > 1 ? (arity * (arity + 1)) / 2 : 0);
}

/** `SmoothFunction.evaluate` into a new array. */
export function evaluateAt(f: SmoothFunction, points: Points, order: 0 | 1 | 2 = 0): Float64Array {
  const out = new Float64Array(points.count * jetRows(f.arity, order));
  f.evaluate(points, order, out);
  return out;
}
