// Travel times between points, to focus an array. omega(x, k) is a branch's Hamiltonian, homogeneous of degree 1 in k.
// The flow of omega^2 / 2 for a unit of time takes (x, k) along its ray for the time omega(x, k). So Newton's method on
// k alone finds both the ray that reaches a point and its travel time.
import { evaluateAt, type SmoothFunction } from '../contracts/medium.js';
import { pointsFrom } from '../geometry.js';
import type { Point } from './positions.js';

/** Times are wanted to this fraction: a hundredth of a radian over 1,600 wavelengths. */
const ACCURACY = 1e-6;
/** RK4 steps along a ray double from the first of these until the times settle. */
const [FEWEST_STEPS, MOST_STEPS] = [16, 2048];
const NEWTON_ITERATIONS = 24;
/** The most that one iteration changes k, as a fraction of it, so that it keeps to the ray near the straight line. */
const LARGEST_CHANGE = 0.25;
/** The relative change of k for the Jacobian: about the root of the rounding error. */
const NUDGE = 1e-7;

export function frequencies(omega: SmoothFunction, at: Point, wavenumbers: readonly Point[]): Float64Array {
  return evaluateAt(omega, pointsFrom(wavenumbers.map((k) => [...at, ...k])));
}

/** The times for waves whose normal stays along the straight line from `from` to each target. */
export function straightTimes(omega: SmoothFunction, from: Point, targets: readonly Point[]): number[] {
  const pieces = 16 * FEWEST_STEPS;
  return targets.map((target) => {
    const path = target.map((end, axis) => end - from[axis]);
    const squaredLength = Math.hypot(...path) ** 2;
    if (squaredLength === 0) return 0;
    const middles = Array.from({ length: pieces }, (_, i) => [
      ...from.map((start, axis) => start + (path[axis] * (i + 0.5)) / pieces),
      ...path,
    ]);
    return evaluateAt(omega, pointsFrom(middles)).reduce((sum, value) => sum + squaredLength / (pieces * value), 0);
  });
}

/** Where the flow takes each wavenumber. */
function rayEnds(omega: SmoothFunction, from: Point, wavenumbers: readonly Point[], steps: number): Point[] {
  const { count, coordinates: state } = pointsFrom(wavenumbers.map((k) => [...from, ...k]));
  const half = from.length * count;
  const [stage, change, jet] = [state.slice(), new Float64Array(2 * half), new Float64Array(count + 2 * half)];
  for (let step = 0; step < steps; step++) {
    change.fill(0);
    [1 / 6, 1 / 3, 1 / 3, 1 / 6].forEach((weight, index) => {
      omega.evaluate({ count, coordinates: stage }, 1, jet);
      for (let i = 0; i < 2 * half; i++) {
        const slope = (jet[i % count] * (i < half ? jet[count + half + i] : -jet[count - half + i])) / steps;
        change[i] += weight * slope;
        stage[i] = state[i] + (index < 2 ? slope / 2 : index === 2 ? slope : change[i]);
      }
    });
    state.set(stage);
  }
  return wavenumbers.map((_, ray) => from.map((_x, axis) => state[axis * count + ray]));
}

function determinant(rows: readonly Point[]): number {
  const minor = (column: number): Point[] => rows.slice(1).map((row) => row.toSpliced(column, 1));
  return rows[0]?.reduce((sum, entry, column) => sum + (-1) ** column * entry * determinant(minor(column)), 0) ?? 1;
}

/** Corrects the wavenumbers in place until their rays end on the targets. Says whether they do. */
function aim(
  omega: SmoothFunction,
  from: Point,
  targets: readonly Point[],
  wavenumbers: Point[],
  steps: number,
): boolean {
  const dimension = from.length;
  let astray = targets.map((_, ray) => ray);
  for (let iteration = 0; iteration < NEWTON_ITERATIONS && astray.length > 0; iteration++) {
    const nudged = astray.flatMap((ray) => {
      const k = wavenumbers[ray];
      return [k, ...k.map((entry, axis) => k.with(axis, entry + NUDGE * Math.hypot(...k)))];
    });
    const ends = rayEnds(omega, from, nudged, steps);
    astray = astray.filter((ray, index) => {
      const [end, ...others] = ends.slice(index * (dimension + 1), (index + 1) * (dimension + 1));
      const miss = targets[ray].map((x, axis) => x - end[axis]);
      if (Math.hypot(...miss) <= (ACCURACY / 10) * Math.hypot(...end.map((x, axis) => x - from[axis]))) return false;
      // Cramer's rule gives the change of k as a fraction of its length.
      const columns = others.map((other): Point => other.map((x, axis) => (x - end[axis]) / NUDGE));
      const change = columns.map((_, axis) => determinant(columns.with(axis, miss)) / determinant(columns));
      const scale = Math.hypot(...wavenumbers[ray]) * Math.min(1, LARGEST_CHANGE / Math.hypot(...change));
      wavenumbers[ray] = wavenumbers[ray].map((entry, axis) => entry + scale * change[axis]);
      return true;
    });
  }
  return astray.length === 0;
}

/** The times along the rays from `from` that lie nearest to the straight lines, or undefined if one is not found. */
export function rayTimes(omega: SmoothFunction, from: Point, all: readonly Point[]): number[] | undefined {
  const straight = straightTimes(omega, from, all);
  const apart = all.map((_, index) => index).filter((index) => straight[index] !== 0);
  if (apart.length === 0) return straight;
  const targets = apart.map((index) => all[index]);
  const paths = targets.map((target) => target.map((end, axis) => end - from[axis]));
  const wavenumbers = Array.from(frequencies(omega, from, paths), (frequency, ray): Point =>
    paths[ray].map((entry) => (entry * straight[apart[ray]]) / frequency),
  );
  let coarser: Float64Array | undefined;
  for (let steps = FEWEST_STEPS; steps <= MOST_STEPS; steps *= 2) {
    const trial = [...wavenumbers];
    if (!aim(omega, from, targets, trial, steps)) {
      // Few steps may fail only because they do not resolve the medium.
      if (steps >= 8 * FEWEST_STEPS) return undefined;
      continue;
    }
    trial.forEach((k, ray) => (wavenumbers[ray] = k));
    const times = frequencies(omega, from, wavenumbers);
    if (coarser?.every((time, ray) => Math.abs(time - times[ray]) <= ACCURACY * time)) {
      apart.forEach((index, ray) => (straight[index] = times[ray]));
      return straight;
    }
    coarser = times;
  }
  return undefined;
}
