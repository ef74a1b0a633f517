// What rays cannot see: the medium between their steps, and what it reflects.
import { type Branch, evaluateAt, type Points, pointsFrom } from '@frozenwave/core';
import type { ModeBranch } from '../launch/system.js';
import { errorOfKink } from './kinks.js';
import { type Conversion, conversionAlong } from './modes.js';
import { interiorBranch, pathOf, type PathPiece, piecesOf, type RayPaths } from './paths.js';

export interface MediumScan {
  /** The relative size of the reflected wave, to first order. */
  readonly reflection: number;
  readonly strongestReflection: number;
  /** The length over which the medium's gradient changes along the rays. */
  readonly mediumScale: number;
  /** The relative error from jumps in that gradient. */
  readonly kinks: number;
  /** For a system. */
  readonly conversion?: Conversion;
}

/** Under pi / 2, since the echo turns twice as fast as the wave. The caps bound the work at very high frequency. */
const RADIANS_A_SAMPLE = 1.1;
const MOST_SAMPLES = 2 ** 15;
const MOST_RAYS = 4;

/** The Hamiltonian, the amplitude and |K| at even times along one ray's path. */
interface Transect {
  readonly points: Points;
  readonly omega: Float64Array;
  readonly m: Float64Array;
  readonly k: Float64Array;
  /** The phase K.dQ from one sample to the next, on average. */
  readonly turn: number;
  /** K.dQ from the sample before. */
  readonly turns: Float64Array;
  /** The step of the path in which each sample lies. */
  readonly steps: Int32Array;
}

function transectOf({ hamiltonian, amplitude }: Branch, { points: path, times }: PathPiece): Transect | undefined {
  const d = amplitude.arity;
  const phaseOver = (to: number[], step: number): number =>
    Math.abs(
      to.slice(d).reduce((sum, k, axis) => sum + ((k + path[step][d + axis]) / 2) * (to[axis] - path[step][axis]), 0),
    );
  const radians = path.slice(1).reduce((sum, point, step) => sum + phaseOver(point, step), 0);
  const count = Math.max(8 * path.length, Math.min(MOST_SAMPLES, Math.ceil(radians / RADIANS_A_SAMPLE)));
  if (!(radians > 0)) return undefined;

  const coordinates = new Float64Array(2 * d * count);
  const k = new Float64Array(count);
  const turns = new Float64Array(count);
  const steps = new Int32Array(count);
  for (let sample = 0, step = 0; sample < count; sample++) {
    const time = times[0] + ((times[path.length - 1] - times[0]) * sample) / (count - 1);
    while (step < path.length - 2 && times[step + 1] < time) step++;
    const fraction = (time - times[step]) / (times[step + 1] - times[step]);
    let squared = 0;
    for (let row = 0; row < 2 * d; row++) {
      const value = path[step][row] + fraction * (path[step + 1][row] - path[step][row]);
      coordinates[row * count + sample] = value;
      if (row < d) continue;
      squared += value * value;
      const at = (row - d) * count + sample;
      if (sample > 0) turns[sample] += value * (coordinates[at] - coordinates[at - 1]);
    }
    k[sample] = Math.sqrt(squared);
    steps[sample] = step;
  }
  const m = evaluateAt(amplitude, { count, coordinates: coordinates.subarray(0, d * count) });
  const points = { count, coordinates };
  return { points, omega: evaluateAt(hamiltonian, points), m, k, turn: radians / (count - 1), turns, steps };
}

/** A squared reflection, and the sums of the squared first and second derivatives of what causes it. */
interface Echo {
  readonly energy: number;
  readonly slopes: number;
  readonly bends: number;
}

/**
 * Born's backscatter on a homogeneous branch: R = 1/2 integral of exp(2 i omega t) dY, with Y = log(m^2 / phase speed)
 * the log of the impedance. Differences of values see even a jump.
 */
function backscatter({ omega, m, k, turn, turns, steps }: Transect, ofImpedance = omega): Echo {
  let [re, im, phase, slopes, bends, jump, last, lastChange] = [0, 0, 0, 0, 0, 0, NaN, NaN];
  for (let i = 0; i < k.length; i++) {
    const impedance = Math.log((m[i] * m[i] * k[i]) / Math.abs(ofImpedance[i]));
    const change = impedance - last;
    // The path's chords are off the ray's frequency, and their evenly spaced corners would add up to a false echo.
    const advance = (turns[i] * omega[0]) / omega[i] || turn;
    phase += advance;
    if (Number.isFinite(change - lastChange)) {
      // The ends are tapered over two wavelengths: the split has dealt with what they would add.
      const edge = Math.min(i - 1, k.length - i) * turn;
      const taper = edge < 4 * Math.PI ? Math.sin(edge / 8) ** 2 : 1;
      re += taper * change * Math.cos(2 * phase - advance);
      im += taper * change * Math.sin(2 * phase - advance);
      jump = Math.max(jump, Math.abs(change - lastChange));
    }
    // The corners of the path are no bends of the medium.
    if (Number.isFinite(change - lastChange) && steps[i] === steps[i - 2]) {
      // Lengths are in local radians times the radian at the start, so that a slow region does not pass for a rough one.
      slopes += ((change * k[0]) / turn) ** 2;
      bends += ((change - lastChange) * (k[0] / turn) ** 2) ** 2;
    }
    last = impedance;
    lastChange = change;
  }
  // Samples that are many wavelengths apart can show only a jump.
  return { energy: (turn > 2 * RADIANS_A_SAMPLE ? jump * jump : re * re + im * im) / 4, slopes, bends };
}

/** Other branches have turning points, where Born's formula fails. Only jumps count: each reflects d omega / (2 K.Q'). */
function jumps({ omega, k, turn, steps }: Transect, duration: number): Echo {
  const rate = (turn * (k.length - 1)) / duration;
  let [largest, place] = [0, 0];
  for (let i = 2; i < k.length; i++) {
    const jump = steps[i] === steps[i - 2] ? Math.abs(omega[i] - 2 * omega[i - 1] + omega[i - 2]) : 0;
    if (jump > largest) [largest, place] = [jump, i];
  }
  const energy = (largest / (2 * rate)) ** 2;
  return energy > 1e-5
    ? { energy, slopes: energy, bends: energy * (k[place] / turn) ** 2 }
    : { energy: 0, slopes: 0, bends: 0 };
}

/** The relative error that kinks make along a few rays, as a function of the Gaussians' width. */
export function errorOfKinks(branch: Branch, paths: RayPaths, mostRays = MOST_RAYS): (width: number) => number {
  const [{ weights }, { hamiltonian }] = [paths, interiorBranch(branch)];
  const rays = [...weights.keys()].filter((ray) => ray % Math.ceil(weights.length / mostRays) === 0);
  const errors = rays.map((ray) => {
    const pieces = piecesOf(branch, paths, ray);
    const each = pieces.map(({ points, times }) =>
      errorOfKink(hamiltonian, points, times, pieces.at(-1)!.times.at(-1)!),
    );
    return (width: number): number => Math.hypot(...each.map((error) => error(width)));
  });
  const total = rays.reduce((sum, ray) => sum + weights[ray], 0);
  return (width) => Math.sqrt(rays.reduce((sum, ray, i) => sum + weights[ray] * errors[i](width) ** 2, 0) / total) || 0;
}

/** Looks at the medium every radian or so along a few rays. */
export function scanMedium(branch: ModeBranch, paths: RayPaths, width: number, mostRays = MOST_RAYS): MediumScan {
  const { weights } = paths;
  let [energy, strongest, weight, slopes, bends] = [0, 0, 0, 0, 0];
  const scanned: { points: Points; weight: number }[] = [];
  // Any ray of a system may be the one that meets a crossing.
  for (let ray = 0; ray < weights.length; ray += branch.system ? 1 : Math.ceil(weights.length / mostRays)) {
    const echoes = piecesOf(branch, paths, ray).flatMap((piece) => {
      const transect = transectOf(interiorBranch(branch), piece);
      if (!transect) return [];
      scanned.push({ points: transect.points, weight: weights[ray] });
      if (!branch.homogeneous) return jumps(transect, piece.times.at(-1)! - piece.times[0]);
      // A jump in another mode's speed converts the wave, though it bends none of its rays.
      const others = (branch.system?.otherModes ?? []).map((other) =>
        backscatter(transect, evaluateAt(other, transect.points)),
      );
      return [backscatter(transect), ...others.filter(({ energy }) => Number.isFinite(energy))].reduce((a, b) =>
        b.energy > a.energy ? b : a,
      );
    });
    if (echoes.length > 0) weight += weights[ray];
    for (const echo of echoes) {
      energy += weights[ray] * echo.energy;
      if (weights[ray] > 0) strongest = Math.max(strongest, echo.energy || 0);
      slopes += echo.slopes;
      bends += echo.bends;
    }
  }
  return {
    reflection: Math.min(1, Math.sqrt(energy / weight) || 0),
    strongestReflection: Math.min(1, Math.sqrt(strongest)),
    mediumScale: Math.sqrt(slopes / bends) || Infinity,
    kinks: errorOfKinks(branch, paths, mostRays)(width),
    conversion: branch.system && conversionAlong(branch, scanned),
  };
}

/** Where the medium must be valid: on the paths, and just past the places where rays were lost. */
export function pointsToCheck({ amplitude }: Branch, paths: RayPaths): Points {
  const [{ state, stride, dimension: d }] = paths.states;
  const amplitudes = evaluateAt(amplitude, {
    count: stride,
    coordinates: state.subarray(0, d * stride),
  });
  const points = Array.from(paths.weights).flatMap((_, ray) => {
    // A wide Gaussian may be centred beyond the data, where the medium need not be valid.
    if (!(amplitudes[ray] > 0)) return [];
    const path = pathOf(paths, ray).map((point) => point.slice(0, d));
    if (path.length === paths.times.length || path.length < 2) return path;
    const [before, last] = path.slice(-2);
    return [...path, ...[0.5, 1, 2].map((ahead) => last.map((value, axis) => value + ahead * (value - before[axis])))];
  });
  return pointsFrom(points);
}
