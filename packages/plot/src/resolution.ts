// How well a grid resolves a wave. The samples alone cannot tell, since an aliased wave looks like a longer one.
import {
  boxCentre,
  evaluateAt,
  type Grid,
  gridSpacing,
  type NumberArray,
  pointsFrom,
  type Problem,
  product,
  type SmoothFunction,
} from '@frozenwave/core';
import { stridesOf } from './slices.js';

/** The share of a wave, in L2 norm, that may lie above the wavenumber that stands for it. */
const TAIL = 0.2;
/** The wavenumber is sought within this many octaves either way of a first guess. */
const OCTAVES = 12;

/** Along each axis, the phase from one point to the next, from the correlation of neighbours. At most pi. */
export function measuredPhaseSteps({ values }: NumberArray, grid: Grid): number[] {
  const width = values.length / product(grid.points);
  return stridesOf(grid).map((stride, axis) => {
    const [step, block] = [stride * width, stride * width * grid.points[axis]];
    let [products, squares] = [0, 0];
    for (let start = 0; start < values.length; start += block) {
      for (let at = start; at < start + block - step; at++) {
        products += 2 * values[at] * values[at + step];
        squares += values[at] ** 2 + values[at + step] ** 2;
      }
    }
    return Math.acos(Math.max(-1, Math.min(1, products / squares))) || 0;
  });
}

const frequencyAt = (hamiltonian: SmoothFunction, x: readonly number[], k: readonly number[]): number =>
  evaluateAt(hamiltonian, pointsFrom([[...x, ...k]]))[0];

/** The multiple of `guess` at which a branch that rises with |k| has this frequency at x; zero on any other branch. */
function wavenumberAt(
  hamiltonian: SmoothFunction,
  x: readonly number[],
  guess: readonly number[],
  frequency: number,
): number[] {
  const scaled = (octaves: number): number[] => guess.map((part) => part * 2 ** octaves);
  const exceeds = (octaves: number): boolean => frequencyAt(hamiltonian, x, scaled(octaves)) > frequency;
  if (exceeds(-OCTAVES) || !exceeds(OCTAVES)) return guess.map(() => 0);
  let octaves = 0;
  for (let step = OCTAVES / 2; step > 1e-3; step /= 2) octaves += exceeds(octaves) ? -step : step;
  return scaled(octaves);
}

/** The same as the problem foretells for a wave at a point: its frequency is that of the data or of the sources. */
export function expectedPhaseSteps(
  { equation, initial, sources }: Problem,
  grid: Grid,
): (at: readonly number[]) => number[] {
  const spacing = gridSpacing(grid);
  const band = initial?.band(TAIL);
  const start = band?.min.map((low, axis) => Math.max(-low, band.max[axis]));
  const wavelets = new Set(sources.map(({ wavelet }) => wavelet.base?.wavelet ?? wavelet));
  const highest = [...wavelets].reduce((most, wavelet) => Math.max(most, wavelet.highestFrequency(TAIL)), 0);
  // A point source sends its waves along every axis.
  const guesses =
    highest > 0 ? spacing.map((step, axis) => spacing.map((_, other) => (other === axis && step ? 1 / step : 0))) : [];
  return (at) => {
    const wavenumbers = equation.branches.flatMap(({ hamiltonian }) => [
      ...guesses.map((guess) => wavenumberAt(hamiltonian, at, guess, highest)),
      ...(initial && start
        ? [wavenumberAt(hamiltonian, at, start, frequencyAt(hamiltonian, boxCentre(initial.support), start))]
        : []),
    ]);
    return spacing.map((step, axis) => step * Math.max(0, ...wavenumbers.map((k) => k[axis])));
  };
}
