// Where the wave starts, and with what frequencies.
import {
  type Box,
  boxCentre,
  boxSides,
  fft,
  type Grid,
  gridAxis,
  gridPoints,
  gridSpacing,
  type InitialData,
  marginalsOf,
  modeWavenumbers,
  nextPowerOfTwo,
  type Points,
  pointsFrom,
  product,
} from '@frozenwave/core';
import { intersect, reachOf } from '../boxes.js';
import { densityOf, negligibleDensity, occupiedBox, radialTail } from '../occupancy.js';

/** Past this many samples the data are only sampled coarsely. */
const MOST_SAMPLES = 2 ** 21;
const MOST_POINTS = 40_000;

export interface DataExtent {
  readonly box: Box;
  readonly band: Box;
  /** A spread of the points at which the data are not negligible. */
  readonly points: Points;
  /** The |k| above which lies `fraction` of the data. */
  wavenumberAt(fraction: number): number;
}

function significantPoints(grid: Grid, density: Float64Array, fraction: number): Points {
  const level = negligibleDensity(density, fraction);
  const kept: number[] = [];
  for (let i = 0; i < density.length; i++) if (density[i] >= level) kept.push(i);
  const stride = Math.floor(kept.length / MOST_POINTS) | 1;
  const spacing = gridSpacing(grid);
  const strides = grid.points.map((_, axis) => product(grid.points.slice(axis + 1)));
  const pointOf = (index: number): number[] =>
    grid.min.map((low, axis) => low + spacing[axis] * (Math.floor(index / strides[axis]) % grid.points[axis]));
  return pointsFrom(kept.filter((_, place) => place % stride === 0).map(pointOf));
}

/** All but `fraction` of the data; nothing if they vanish. */
export function extentOfData(initial: InitialData, fraction: number): DataExtent | undefined {
  const { support } = initial;
  const band = initial.band(fraction);
  const widths = boxSides(band);
  const fewest = [1024, 64, 32][widths.length - 1];
  const points = boxSides(support).map((side, axis) =>
    nextPowerOfTwo(Math.max(fewest, (side * widths[axis]) / (2 * Math.PI) + 2)),
  );
  if (product(points) > MOST_SAMPLES) {
    const coarse = { ...support, points: points.map(() => fewest) };
    const sparse = initial.sample(coarse);
    const seen = significantPoints(coarse, densityOf([sparse.u, sparse.ut]), fraction / 100);
    const wavenumber = Math.hypot(...reachOf(band));
    return { box: support, band, points: seen.count > 0 ? seen : gridPoints(coarse), wavenumberAt: () => wavenumber };
  }

  const grid = { ...support, points };
  const { u, ut } = initial.sample(grid);
  const density = densityOf([u, ut]);
  const axes = points.map((_, axis) => gridAxis(grid, axis));
  const occupied = occupiedBox(marginalsOf(density, points), axes, fraction);
  if (!occupied) return undefined;
  const spectra = [u.slice(), ut.slice()];
  for (const spectrum of spectra) fft(spectrum, points);
  const modes = boxCentre(band).map((carrier, axis) => modeWavenumbers(grid, axis, carrier));
  return {
    box: intersect(occupied, support) ?? support,
    band,
    points: significantPoints(grid, density, fraction),
    wavenumberAt: radialTail(densityOf(spectra), modes),
  };
}
