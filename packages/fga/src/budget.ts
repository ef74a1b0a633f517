/** Shares of the tolerance. The errors are nearly independent, so their squares add up, to less than 1. */
export const BUDGET = {
  /** Weak Gaussians that are dropped. */
  cutoff: 0.48,
  /** The lattice's quadrature error. */
  lattice: 0.5,
  timeStep: 0.4,
  /** A branch or band that is left out altogether. */
  packet: 0.3,
  /** The tails of a window, a spectrum or a box. */
  tail: 0.05,
} as const;

/**
 * The error that dropping Gaussians makes, for each unit of the norm that they carry. The lattice is redundant, more so
 * with each dimension, so much of what they carry cancels. These are the largest ratios that were measured.
 */
export function errorOfCutoff(dimension: number): number {
  return [0.8, 0.4, 0.3][dimension - 1];
}

/** How many standard deviations a Gaussian takes to fall to `level`. */
export function deviationsTo(level: number): number {
  return Math.sqrt(-2 * Math.log(Math.min(level, 0.5)));
}

/** An estimate of FGA's own error above this gets a warning. The estimate is good to a factor of about two. */
export const NOTABLE_ERROR = 0.03;

/** Past this error of its own, FGA gives only a sketch, and the work on it is bounded. */
export const HOPELESS = 0.2;

/** Once FGA's own error is large enough for a warning, numerics much finer than it gain nothing. */
export function errorWorthNoWork(ownError: number): number {
  return ownError > NOTABLE_ERROR ? Math.min(ownError, 2 * HOPELESS) / 4 : 0;
}
