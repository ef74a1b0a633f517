import type { Box, Grid, Points } from '../geometry.js';
import type { Boundary } from './boundary.js';
import type { Equation } from './equation.js';
import type { InitialData, Source } from './initial-data.js';
import type { Medium } from './medium.js';

/** Receivers, each sampled at the times 0, step, ..., (samples - 1) step. */
export interface Receivers {
  readonly points: Points;
  readonly step: number;
  readonly samples: number;
}

/** A checked problem, with its parts built. It has initial data or sources or both, and snapshots or receivers. */
export interface Problem {
  readonly dimension: number;
  /** `x`, `y`, `z`; in 2-D the second is `z`, a depth, if the problem calls it so. */
  readonly axisNames: readonly string[];
  readonly epsilon: number;
  readonly equation: Equation;
  readonly medium: Medium;
  readonly initial?: InitialData;
  readonly sources: readonly Source[];
  /** Ascending and not negative. Empty when there are only receivers. */
  readonly times: readonly number[];
  /** Present whenever `times` is not empty. */
  readonly grid?: Grid;
  readonly receivers?: Receivers;
  readonly domain?: Box;
  /**
   * Absent if there are none. A method gets them only if it `supports` them. The medium may be undefined beyond them,
   * and the solver sets the snapshots to zero there.
   */
  readonly boundaries?: readonly Boundary[];
  /** For a system: the equation's `components`. A method gets such a problem only if it `supports` them. */
  readonly components?: readonly string[];
  /**
   * In a survey: its place among the `count` shots that this process runs. They come in order, to the same propagator,
   * with the same `equation`, `medium` and threads. So do the solves of an open problem. `at` gives any of them, so that
   * a method can work ahead on other threads.
   */
  readonly shot?: { readonly index: number; readonly count: number; at?(index: number): Problem };
  /** The last time that anything is asked for. */
  readonly duration: number;
  /** Whether the solution is real. */
  readonly real: boolean;
  /** Throws an `InputError` that names the coefficient if the medium is invalid at any of these points. */
  checkMedium(points: Points): void;
}

/** The members that every method takes. Any other is a `ProblemPart`, which a method must declare. */
export const COMMON_PARTS = [
  'dimension',
  'axisNames',
  'epsilon',
  'equation',
  'medium',
  'grid',
  'domain',
  'duration',
  'real',
  'checkMedium',
  'shot',
] as const;

/** A part that a problem may have or lack. */
export type ProblemPart = Exclude<keyof Problem, (typeof COMMON_PARTS)[number]>;
