// Data that run up to a plane would seem cut off there. Their odd or even continuation, times a window w with
// w(z) + w(-z) = 1, is smooth, and its images add up to the same data.
import {
  type Boundary,
  boxSides,
  depthInside,
  gridAxis,
  type InitialData,
  product,
  REAL_OPERATIONS,
} from '@frozenwave/core';
import { continuedBand, sampleMirrored } from '@frozenwave/direct';
import { BUDGET } from '../plan/tuning.js';
import { deviationsTo } from './gabor.js';

/** The window's standard deviation, in radians of the data's shortest wave: wide enough to add little to their band. */
const TAPER_RADIANS = 12;

export function taperedAtPlanes(data: InitialData, boundaries: readonly Boundary[], tolerance: number): InitialData {
  const level = BUDGET.tail * tolerance;
  const band = continuedBand(data, boundaries, level);
  if (!band) return data;
  const { support } = data;
  const touched = boundaries.filter((plane) => depthInside(plane, support[plane.side][plane.axis]) <= 0);
  const reach = deviationsTo(level);
  // The window ends before the continuation does.
  const deviations = boxSides(support).map((side, axis) => Math.min(TAPER_RADIANS / band.max[axis], side / reach));
  const [min, max] = [[...support.min], [...support.max]];
  const highest = [...band.max];
  for (const { axis, at, side } of touched) {
    (side === 'min' ? min : max)[axis] = at + (side === 'min' ? -reach : reach) * deviations[axis];
    highest[axis] = band.max[axis] + reach / deviations[axis];
  }
  return {
    support: { min, max },
    real: data.real,
    band: () => ({ min: highest.map((k) => -k), max: highest }),
    sample(grid) {
      const { u, ut } = sampleMirrored(data, touched, grid);
      for (const axis of new Set(touched.map((plane) => plane.axis))) {
        const beyond = (plane: Boundary, x: number): number =>
          plane.axis === axis ? REAL_OPERATIONS.erfc(depthInside(plane, x) / (Math.SQRT2 * deviations[axis])) / 2 : 0;
        const window = gridAxis(grid, axis).map((x) => touched.reduce((rest, plane) => rest - beyond(plane, x), 1));
        const run = 2 * product(grid.points.slice(axis + 1));
        for (const values of [u, ut])
          for (let i = 0; i < values.length; i++) values[i] *= window[Math.floor(i / run) % window.length];
      }
      return { u, ut };
    },
  };
}
