// Band-limited interpolation of even samples, by a sinc under a Kaiser-Bessel (sinh) window.

export interface SincKernel {
  /** It vanishes this many cells from its centre. */
  readonly radius: number;
  window(cells: number): number;
  at(cells: number): number;
}

/** For fields whose wavenumbers stay below `occupancy` (under 1) times pi / spacing; the error is below `tolerance`. */
export function sincKernel(occupancy: number, tolerance: number): SincKernel {
  const guard = Math.PI * (1 - occupancy);
  const radius = Math.max(2, Math.ceil(-Math.log(tolerance) / guard));
  const beta = guard * radius;
  const peak = Math.sinh(beta);
  const window = (cells: number): number =>
    Math.abs(cells) >= radius ? 0 : Math.sinh(beta * Math.sqrt(1 - (cells / radius) ** 2)) / peak;
  return {
    radius,
    window,
    at: (cells) => (cells === 0 ? 1 : (Math.sin(Math.PI * cells) / (Math.PI * cells)) * window(cells)),
  };
}

/** The weights of the nodes from `first` on, along one axis. */
export interface Taps {
  readonly first: number;
  readonly weights: Float64Array;
}

function tapsBetween(kernel: SincKernel, place: number, first: number, end: number): Taps {
  const weights = new Float64Array(end > first ? end - first : 0);
  // From one node to the next, the sine only changes its sign.
  const nearest = Math.round(place);
  const sine = Math.sin(Math.PI * (place - nearest)) / Math.PI;
  for (let node = first; node < end; node++) {
    const cells = place - node;
    weights[node - first] = cells === 0 ? 1 : (((nearest - node) % 2 ? -sine : sine) / cells) * kernel.window(cells);
  }
  return { first, weights };
}

/** The taps for a point `place` cells from node 0. They may reach past the ends of a mesh. */
export function sincTaps(kernel: SincKernel, place: number): Taps {
  const next = Math.floor(place) + 1;
  return tapsBetween(kernel, place, next - kernel.radius, next + kernel.radius);
}

/** The same, cut to `length` nodes, beyond which the samples are zero. A point on a node has one tap. */
export function sincTapsWithin(kernel: SincKernel, place: number, length: number): Taps {
  const [nearest, next] = [Math.round(place), Math.floor(place) + 1];
  if (Math.abs(place - nearest) < 1e-10)
    return tapsBetween(kernel, nearest, Math.max(0, nearest), Math.min(length, nearest + 1));
  return tapsBetween(kernel, place, Math.max(0, next - kernel.radius), Math.min(length, next + kernel.radius));
}
