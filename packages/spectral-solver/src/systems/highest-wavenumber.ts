// A wave keeps its frequency, also where it changes branch. So |k| stays below the size at which no branch, anywhere in
// reach, has a frequency that the data have.
import { type Box, type Branch, evaluateAt, gridPoints, pointAt, rangeOf } from '@frozenwave/core';
import { cube, type Range } from '../dispersion.js';
import { coarseGrid } from '../local-medium.js';

/** |k| is tried in steps of this ratio, and no more often than this. */
const RATIO = 1.2;
const MOST_STEPS = 30;

/** The frequencies of the branches that move, over a box, for wavenumbers of one size along the axes and the diagonals. */
function frequenciesIn(branches: readonly Branch[], box: Box, size: number): Float64Array[] {
  const { count, coordinates: positions } = gridPoints(coarseGrid(box));
  const directions = gridPoints({ ...cube(box, 1), points: box.min.map(() => 3) });
  const coordinates = new Float64Array(2 * positions.length);
  coordinates.set(positions);
  const moving = branches.filter(({ hamiltonian }) => hamiltonian.constant === undefined);
  return Array.from({ length: directions.count }, (_, index) => pointAt(directions, index))
    .filter((direction) => direction.some(Boolean))
    .flatMap((direction) => {
      const scale = size / Math.hypot(...direction);
      direction.forEach((part, axis) => coordinates.fill(scale * part, positions.length + axis * count));
      return moving.map(({ hamiltonian }) => evaluateAt(hamiltonian, { count, coordinates }));
    });
}

/** Of data in this box, with |k| up to `radius`. */
export function frequencyRange(branches: readonly Branch[], box: Box, radius: number): Range {
  const ends = [0, radius].flatMap((size) => frequenciesIn(branches, box, size)).flatMap(rangeOf);
  return rangeOf(ends.filter(Number.isFinite));
}

/** From `least` up. Infinite if some branch does not leave the range, as one that does not depend on k. */
export function highestWavenumber(branches: readonly Branch[], box: Box, [low, high]: Range, least: number): number {
  for (let step = 0, size = least; step < MOST_STEPS; step++, size *= RATIO) {
    const ranges = frequenciesIn(branches, box, size).map(rangeOf);
    if (!ranges.some(([bottom, top]) => bottom <= high && top >= low)) return size;
  }
  return Infinity;
}
