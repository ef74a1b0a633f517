/** How the tolerance is spent. The errors are unrelated and the estimates are bounds, so the parts sum to over 1. */
export const BUDGET = {
  /** The phase that the stencil loses, and what plain leapfrog adds to it. */
  phase: 0.7,
  leapfrog: 0.4,
  /** Detail of the medium: a bound below which one mesh is trusted, and the error that refinement aims for. */
  roughness: 0.3,
  convergence: 0.7,
  /** The field next to an acting source. */
  nearField: 0.3,
  rounding: 0.3,
  /** The echo of an absorbing layer, and of a gradient of the medium in it. */
  reflection: 0.1,
  gradient: 0.4,
  /** The field that is left at rest, if it were just under the threshold on all of the mesh. */
  quiet: 0.4,
  interpolation: 0.03,
  /** The filter of the time expansion. */
  filter: 0.02,
} as const;
