// What FGA leaves out of a system. The medium drives other modes at the amplitude eta, the polarisation's `coupling`, and
// they act back on the phase at the rate gap eta^2. And a Gaussian turns as its centre does, while A varies across it.
import { evaluateAt, type Points, pointAt, pointsFrom } from '@frozenwave/core';
import type { SourceSpectrum } from '../launch/spectrum.js';
import type { ModeBranch } from '../launch/system.js';
import { MODES } from '../plan/tuning.js';
import { type Probe, worstMean } from '../plan/visibility.js';
import { pathOf, type RayPaths } from './paths.js';

/** The other modes that one drives along some rays. */
export interface Conversion {
  /** Their relative size. */
  readonly size: number;
  /** Where the coupling is largest, and its value there. */
  readonly place: readonly number[];
  readonly strongest: number;
  readonly mode: string;
}

/** The coupling at its worst on each ray. Their points (Q, K) are closely spaced. */
export function conversionAlong(branch: ModeBranch, rays: readonly { points: Points; weight: number }[]): Conversion {
  const { coupling, mode } = branch.polarisation!;
  let [square, strongest, place]: [number, number, number[]] = [0, 0, []];
  rays.forEach(({ points, weight }) => {
    const values = evaluateAt(coupling, points);
    const peak = values.reduce((best, value, i) => (value > values[best] ? i : best), 0);
    square += weight * Math.min(1, values[peak] || 0) ** 2;
    if (weight > 0 && values[peak] > strongest)
      [strongest, place] = [values[peak], pointAt(points, peak).slice(0, branch.amplitude.arity)];
  });
  const size = Math.sqrt(square / rays.reduce((sum, { weight }) => sum + weight, 0)) || 0;
  return { size, place, strongest, mode };
}

/** The size of the second derivatives of A along these axes of (Q, K), by differences over `shift`, at each point. */
function bendOfTransport(
  branch: ModeBranch,
  path: readonly number[][],
  axes: readonly number[],
  shift: number,
  rows: number,
): number[] {
  const at = (axis: number, sign: number): Float64Array => {
    const out = new Float64Array(rows * path.length);
    branch.polarisation!.transport.evaluate(
      pointsFrom(path.map((point) => point.with(axis, point[axis] + sign * shift))),
      out,
    );
    return out;
  };
  const [centre, squares] = [at(0, 0), path.map(() => 0)];
  for (const axis of axes) {
    const [before, after] = [at(axis, -1), at(axis, 1)];
    centre.forEach((value, i) => (squares[i % path.length] += (before[i] - 2 * value + after[i]) ** 2 || 0));
  }
  // A turn of one pair of components has two entries.
  return squares.map((square) => Math.sqrt(square / 2) / shift ** 2);
}

/**
 * For each ray, as a function of a time and the Gaussian's width: the error in its phase and in its turning so far.
 * `width` is near those that will be asked for.
 */
export function errorsOfMode(
  branch: ModeBranch,
  paths: RayPaths,
  width: number,
): ((time: number, width: number) => number)[] {
  const [d, { times }] = [branch.amplitude.arity, paths];
  const rows = 2 * branch.system!.components ** 2;
  const axes = [...Array(d).keys()];
  return Array.from(paths.weights, (_, ray) => {
    const path = pathOf(paths, ray);
    if (path.length < 2) return () => 0;
    const points = pointsFrom(path);
    const [own, coupling] = [branch.hamiltonian, branch.polarisation!.coupling].map((f) => evaluateAt(f, points));
    const others = branch.system!.otherModes.map((f) => evaluateAt(f, points));
    const phase = path.map((_, i) =>
      others.length > 0 ? Math.min(...others.map((other) => Math.abs(other[i] - own[i]))) * coupling[i] ** 2 : 0,
    );
    const alongQ = bendOfTransport(branch, path, axes, width, rows);
    const alongK = bendOfTransport(
      branch,
      path,
      axes.map((axis) => d + axis),
      1 / width,
      rows,
    );
    const [ofPhase, ofQ, ofK] = [phase, alongQ, alongK].map((rates) => {
      let sum = 0;
      return rates.map((rate, i) => (sum += i > 0 ? ((rate + rates[i - 1]) / 2) * (times[i] - times[i - 1]) || 0 : 0));
    });
    return (time, trial) => {
      const found = times.findIndex((other) => other >= time);
      const i = found < 0 ? path.length - 1 : Math.min(found, path.length - 1);
      return Math.min(1, Math.hypot(ofPhase[i], MODES.turning * (ofQ[i] * trial ** 2 + ofK[i] / trial ** 2)));
    };
  });
}

/**
 * The same for a fan, whose `paths` are those of its probes, with what it leaves of the near field: the `lobes` of its
 * pattern over (omega t)^2. `zone` is Fresnel's.
 */
export function errorOfFanMode(
  branch: ModeBranch,
  paths: RayPaths,
  probes: readonly Probe[],
  zone: number,
  { band }: SourceSpectrum,
  lobes: number,
): number {
  const [errors, factor] = [errorsOfMode(branch, paths, zone), Math.hypot(lobes, MODES.leastLobes)];
  const nearField = (time: number): number =>
    band.reduce((sum, { frequency, energy }) => sum + energy * Math.min(1, factor / (frequency * time) ** 2) ** 2, 0);
  return worstMean(probes, (ray, arrivals) =>
    arrivals.map(({ time }) => Math.sqrt(errors[ray](time, zone) ** 2 + nearField(time))),
  );
}
