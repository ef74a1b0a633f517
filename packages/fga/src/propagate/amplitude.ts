// With s the width and M = [[A, B], [C, D]] the Jacobian of its ray, a Gaussian has the amplitude
//   a = m(Q) / m(q) sqrt(det(Z / 2)),   Z = A + D + i (s^2 C - B / s^2).
import { type Branch, evaluateAt } from '@frozenwave/core';
import { scaled } from '@frozenwave/functions';
import { DeterminantRoots, type RayBundle, type RayMatrix } from '@frozenwave/rays';

/** The law that gives the Gaussians on a bundle of rays their amplitudes. */
export interface Amplitudes {
  /** Call when the rays have been put at their start. */
  restart(): void;
  /** Call after each step. */
  follow(time: number): void;
  /** Writes a row of real parts and one of imaginary parts, for the rays' `state` now or a moment `later`. NaN for a lost ray. */
  write(state: Float64Array, out: Float64Array, later?: number): void;
  /** The factor m(Q) / m(q) alone, by which the norm changes. The next call overwrites it. */
  gains(state: Float64Array): Float64Array;
}

/** Z / 2. The parameter is s^2. */
const halfZ: RayMatrix = ({ graph: g, dimension: d, jacobian, parameter }, i, j) => [
  scaled(g.add(jacobian(i, j), jacobian(d + i, d + j)), 0.5),
  scaled(g.subtract(g.multiply(jacobian(d + i, j), parameter(0)), g.divide(jacobian(i, d + j), parameter(0))), 0.5),
];

/** The amplitude of Herman and Kluk, which is right to first order in the wavelength. */
export function firstOrderAmplitudes(rays: RayBundle, { amplitude }: Branch, width: number): Amplitudes {
  const { stride, dimension } = rays;
  const roots = new DeterminantRoots(halfZ, rays, new Float64Array(stride).fill(width * width));
  const [atStart, latest] = [evaluateAt(amplitude, rays.positions()), new Float64Array(stride)];
  const gains = (state: Float64Array): Float64Array => {
    amplitude.evaluate({ count: stride, coordinates: state.subarray(0, dimension * stride) }, 0, latest);
    for (let ray = 0; ray < stride; ray++)
      latest[ray] = latest[ray] > 0 && atStart[ray] > 0 ? latest[ray] / atStart[ray] : NaN;
    return latest;
  };
  return {
    gains,
    restart() {
      roots.restart();
      amplitude.evaluate(rays.positions(), 0, atStart);
    },
    follow: () => roots.follow(),
    write(state, out) {
      if (state === rays.state) out.set(roots.values);
      else roots.follow(state, out);
      gains(state);
      for (let ray = 0; ray < stride; ray++) {
        out[ray] *= latest[ray];
        out[stride + ray] *= latest[ray];
      }
    },
  };
}
