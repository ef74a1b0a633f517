// What rays cannot see: the medium between their steps, and what it reflects.
import { type Branch, evaluateAt, pointAt, pointsFrom, type Problem } from '@frozenwave/core';
import type { Scouts } from './scouts.js';

export interface MediumScan {
  /** The relative size of the reflected wave, to first order. */
  readonly reflection: number;
  /** The length over which the medium's gradient changes along the rays. */
  readonly scale: number;
}

const RADIANS_A_SAMPLE = 0.9;
const MOST_SAMPLES = 2 ** 17;
const MOST_RAYS = 6;

/** One pilot's points (Q, K) at each step up to `duration`, as far as they are finite. */
function pathOf({ sightings }: Scouts, ray: number, duration: number): number[][] {
  const path = sightings
    .filter(({ time }) => time <= duration)
    .map(({ state, stride, dimension }) =>
      Array.from({ length: 2 * dimension }, (_, row) => state[row * stride + ray]),
    );
  const end = path.findIndex((point) => !point.every(Number.isFinite));
  return end < 0 ? path : path.slice(0, end);
}

/** `count` points evenly spaced in time along a path, by linear interpolation. */
function along(path: readonly number[][], times: readonly number[], count: number): Float64Array {
  const coordinates = new Float64Array(path[0].length * count);
  for (let sample = 0, step = 0; sample < count; sample++) {
    const time = (times[path.length - 1] * sample) / (count - 1);
    while (step < path.length - 2 && times[step + 1] < time) step++;
    const fraction = (time - times[step]) / (times[step + 1] - times[step]);
    for (let row = 0; row < path[0].length; row++)
      coordinates[row * count + sample] = path[step][row] + fraction * (path[step + 1][row] - path[step][row]);
  }
  return coordinates;
}

/**
 * Born's backscatter along the strongest pilots of a homogeneous branch: R = 1/2 integral of exp(2 i omega t) dY,
 * with Y = log(m^2 / phase speed) the log of the impedance. Differences of values see even a jump.
 */
export function scanMedium({ hamiltonian, amplitude }: Branch, scouts: Scouts, duration: number): MediumScan {
  const { start, shares } = scouts.pilots;
  const d = amplitude.arity;
  const frequencies = evaluateAt(hamiltonian, start).map(Math.abs);
  const times = scouts.sightings.map(({ time }) => time);
  let [reflected, weight, slopes, bends, samples] = [0, 0, 0, 0, 0];
  for (let ray = 0; ray < shares.length && samples < MOST_SAMPLES; ray += Math.ceil(shares.length / MOST_RAYS)) {
    const path = pathOf(scouts, ray, duration);
    const radians = frequencies[ray] * times[path.length - 1];
    const count = Math.max(32, Math.ceil(radians / RADIANS_A_SAMPLE));
    if (path.length < 2 || !(count < 16 * MOST_SAMPLES)) continue;
    samples += count;
    const coordinates = along(path, times, count);
    const omega = evaluateAt(hamiltonian, { count, coordinates });
    const m = evaluateAt(amplitude, { count, coordinates: coordinates.subarray(0, d * count) });
    const turn = radians / (count - 1);
    let [re, im, last, lastChange] = [0, 0, NaN, NaN];
    for (let i = 0; i < count; i++) {
      let squared = 0;
      for (let axis = d; axis < 2 * d; axis++) squared += coordinates[axis * count + i] ** 2;
      const k = Math.sqrt(squared);
      const impedance = Math.log((m[i] * m[i] * k) / Math.abs(omega[i]));
      const change = impedance - last;
      if (Number.isFinite(change - lastChange)) {
        // The ends are tapered over two wavelengths: the split has dealt with what they would add.
        const edge = Math.min(i, count - 1 - i) * turn;
        const taper = edge < 4 * Math.PI ? Math.sin(edge / 8) ** 2 : 1;
        re += taper * change * Math.cos(2 * turn * i);
        im += taper * change * Math.sin(2 * turn * i);
        slopes += ((change * k) / turn) ** 2;
        bends += ((change - lastChange) * (k / turn) ** 2) ** 2;
      }
      last = impedance;
      lastChange = change;
    }
    reflected += (shares[ray] * (re * re + im * im)) / 4;
    weight += shares[ray];
  }
  return { reflection: Math.min(1, Math.sqrt(reflected / weight) || 0), scale: Math.sqrt(slopes / bends) || Infinity };
}

/** Throws if the medium is invalid on a pilot's path, or just past the place where the pilot was lost. */
export function checkPaths(problem: Problem, scouts: Scouts, duration: number): void {
  const d = problem.dimension;
  const steps = scouts.sightings.filter(({ time }) => time <= duration).length;
  const amplitudes = evaluateAt(
    problem.equation.branches[0].amplitude,
    pointsFrom(Array.from(scouts.pilots.shares, (_, ray) => pointAt(scouts.pilots.start, ray).slice(0, d))),
  );
  const points = Array.from(amplitudes).flatMap((amplitude, ray) => {
    // A wide Gaussian may be centred beyond the data, where the medium need not be valid.
    if (!(amplitude > 0)) return [];
    const path = pathOf(scouts, ray, duration).map((point) => point.slice(0, d));
    if (path.length === steps || path.length < 2) return path;
    const [before, last] = path.slice(-2);
    return [...path, ...[0.5, 1, 2].map((ahead) => last.map((value, axis) => value + ahead * (value - before[axis])))];
  });
  if (points.length > 0) problem.checkMedium(pointsFrom(points));
}
