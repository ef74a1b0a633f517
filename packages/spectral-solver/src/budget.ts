/** How the tolerance is spent. Each is a part of it, relative to the L2 norm of the whole wave. */
export const BUDGET = {
  /** What a slab may drop beyond each face of its box and its band. */
  dropped: 1 / 30,
  /** What may be found at those faces afterwards. */
  atEdges: 1 / 6,
  /** What may be missed of a wavelet's spectrum, or of the scattering by the medium's detail. */
  unresolved: 1 / 3,
  /** The last coefficient of a Chebyshev series. */
  series: 1 / 500,
} as const;
