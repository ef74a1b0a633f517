// The displacement of density u_tt = div(stress) + w(t) (force delta - moment . grad delta) in a uniform solid, for
// w = 0 before t = 0: Stokes's solution in 3-D, and that of a line source in 2-D. A fluid has vs = 0.
import { integrate, type Signal } from './green.js';

export interface Solid {
  readonly vp: number;
  readonly vs: number;
  readonly density: number;
}

export interface SolidSource {
  readonly at: readonly number[];
  readonly force?: readonly number[];
  readonly moment?: readonly (readonly number[])[];
}

/** The step of the central differences that turn forces into a moment, as a fraction of the distance. */
const NUDGE = 1e-6;

/** The response to a unit force along the line from the source to the point, and to one across it. */
function responses(wavelet: Signal, { vp, vs, density }: Solid, dimension: number, r: number, time: number) {
  if (time <= r / vp) return [0, 0];
  if (dimension === 3) {
    const [first, last] = [r / vp, Math.min(time, r / vs)];
    const near = integrate((s) => (first + s) * wavelet(time - first - s), last - first, 1000) / r ** 2;
    const [p, s] = [vp, vs].map((speed) => (time > r / speed ? wavelet(time - r / speed) / speed ** 2 : 0));
    return [p + 2 * near, s - near].map((value) => value / (4 * Math.PI * density * r));
  }
  // With the delay written as (r / speed) cosh(s), the inverse root of the 2-D Green's function drops out.
  const tail = (speed: number, f: (s: number) => number): number =>
    time > r / speed
      ? integrate((s) => f(s) ** 2 * wavelet(time - (r / speed) * Math.cosh(s)), Math.acosh((time * speed) / r), 1000) /
        (2 * Math.PI * density * speed ** 2)
      : 0;
  return [tail(vp, Math.cosh) - tail(vs, Math.sinh), tail(vs, Math.cosh) - tail(vp, Math.sinh)];
}

/** The components of the displacement at a point. */
export function stokesField(
  wavelet: Signal,
  solid: Solid,
  { at, force, moment }: SolidSource,
  point: readonly number[],
  time: number,
): number[] {
  const u = point.map(() => 0);
  const add = (push: readonly number[], offset: readonly number[], factor: number): void => {
    const r = Math.hypot(...offset);
    const [along, across] = responses(wavelet, solid, point.length, r, time);
    const radial = offset.reduce((sum, x, axis) => sum + x * push[axis], 0) / r ** 2;
    offset.forEach((x, axis) => (u[axis] += factor * (across * push[axis] + (along - across) * radial * x)));
  };
  const offset = point.map((x, axis) => x - at[axis]);
  if (force) add(force, offset, 1);
  const step = NUDGE * Math.hypot(...offset);
  moment?.forEach((row, axis) => {
    for (const side of [-1, 1]) add(row, offset.with(axis, offset[axis] + side * step), -side / (2 * step));
  });
  return u;
}

/** Traces in the order of a result: [receivers, samples, components]. */
export function stokesTraces(
  wavelet: Signal,
  solid: Solid,
  source: SolidSource,
  points: readonly (readonly number[])[],
  step: number,
  samples: number,
): number[] {
  return points.flatMap((point) =>
    Array.from({ length: samples }, (_, sample) => stokesField(wavelet, solid, source, point, sample * step)).flat(),
  );
}
