// Where the wave starts, and with what frequencies.
import {
  type Boundary,
  type Box,
  boxCentre,
  boxSides,
  type ComplexArray,
  fft,
  type Grid,
  gridAxis,
  gridPoints,
  gridSpacing,
  growBox,
  hull,
  type InitialData,
  marginalsOf,
  modeWavenumbers,
  nextPowerOfTwo,
  pointAt,
  type Points,
  pointsFrom,
  type Problem,
  product,
  quantileRange,
} from '@frozenwave/core';
import { intersect, pointBox, reachOf } from '../boxes.js';
import { continuedBand } from '../mirrors/band.js';
import type { MirroredData } from '../mirrors/images.js';
import { densityOf, negligibleDensity, occupiedBox, radialTail } from '../occupancy.js';
import { isUniform, sampleOperator, type Sampler } from '../operator.js';
import { sidebandsOf } from './sidebands.js';

/** Past this many samples the data are only sampled coarsely. */
const MOST_SAMPLES = 2 ** 21;
const MOST_POINTS = 40_000;
/** A sharp cut leaves u_t a mean, whose long wave can be tens of times the tail that was cut. So it takes this much less. */
const SHARP_CUT = 0.01;
/** Sidebands are sought on this many lines along each axis, by dimension, placed from a grid of this many points a side. */
const [LINES, SEARCH_POINTS] = [[1, 5, 5], 17];
/** The sidebands that are left out, as a multiple of the data's own tail: they cost far more to keep. */
const SIDEBAND_TAIL = 3;
/** By dimension: the most by which they may raise the highest wavenumber. */
const MOST_WIDENING = [32, 2, 1.5];

export interface DataExtent {
  readonly box: Box;
  /** Where they may be cut off sharply. */
  readonly outerBox: Box;
  readonly band: Box;
  /** A spread of the points at which the data are not negligible. */
  readonly points: Points;
  /** The |k| above which lies `fraction` of the data. */
  wavenumberAt(fraction: number): number;
  /** The relative norm of short waves that the data start in a rough medium, if the band cannot afford them. */
  readonly missed?: number;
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

/** The squared size of u and u_t at each point, each over its own norm. The components of a system add up. */
function densityOfData(fields: readonly ComplexArray[], count: number): Float64Array {
  const density = densityOf(fields);
  for (let i = count; i < density.length; i++) density[i % count] += density[i];
  return density.subarray(0, count);
}

function extentAlone(initial: InitialData, band: Box, fraction: number): DataExtent | undefined {
  const { support } = initial;
  const widths = boxSides(band);
  const fewest = [1024, 64, 32][widths.length - 1];
  const points = boxSides(support).map((side, axis) =>
    nextPowerOfTwo(Math.max(fewest, (side * widths[axis]) / (2 * Math.PI) + 2)),
  );
  if (product(points) > MOST_SAMPLES) {
    const coarse = { ...support, points: points.map(() => fewest) };
    const sparse = initial.sample(coarse);
    const seen = significantPoints(
      coarse,
      densityOfData([sparse.u, sparse.ut], product(coarse.points)),
      fraction / 100,
    );
    const wavenumber = Math.hypot(...reachOf(band));
    return {
      box: support,
      outerBox: support,
      band,
      points: seen.count > 0 ? seen : gridPoints(coarse),
      wavenumberAt: () => wavenumber,
    };
  }

  const grid = { ...support, points };
  const { u, ut } = initial.sample(grid);
  const count = product(points);
  const density = densityOfData([u, ut], count);
  const axes = points.map((_, axis) => gridAxis(grid, axis));
  const marginals = marginalsOf(density, points);
  const [occupied, outer] = [fraction, SHARP_CUT * fraction].map((tail) => occupiedBox(marginals, axes, tail));
  if (!occupied) return undefined;
  const spectra = [u.slice(), ut.slice()];
  for (const spectrum of spectra) fft(spectrum, points);
  const modes = boxCentre(band).map((carrier, axis) => modeWavenumbers(grid, axis, carrier));
  return {
    box: intersect(occupied, support) ?? support,
    outerBox: intersect(outer!, support) ?? support,
    band,
    points: significantPoints(grid, density, fraction),
    wavenumberAt: radialTail(densityOfData(spectra, count), modes),
  };
}

function extentBetween(planes: readonly Boundary[], initial: InitialData, fraction: number): DataExtent | undefined {
  const band = continuedBand(initial, planes, fraction);
  const extent = extentAlone(initial, band ?? initial.band(fraction), fraction);
  if (!band || !extent) return extent;
  // The spectrum over the support alone has the tail of a cut.
  const highest = Math.hypot(...reachOf(band));
  return { ...extent, wavenumberAt: (tail) => Math.min(highest, extent.wavenumberAt(tail)) };
}

/** A few points, drawn evenly by the energy of the data. */
function typicalPoints(initial: InitialData, { box }: DataExtent): number[][] {
  const dimension = box.min.length;
  const grid = { ...box, points: box.min.map(() => SEARCH_POINTS) };
  const { u, ut } = initial.sample(grid);
  const density = densityOfData([u, ut], product(grid.points));
  const total = density.reduce((sum, value) => sum + value);
  return Array.from({ length: LINES[dimension - 1] }, (_, line) => {
    const [index] = quantileRange(density, (total * (line + 0.5)) / LINES[dimension - 1]);
    return pointAt(gridPoints(grid, Math.min(index, density.length - 1), 1), 0);
  });
}

/** All but `fraction` of the data, and of the waves that they start in the medium; nothing if they vanish. */
export function extentOfData(problem: Problem, fraction: number): DataExtent | undefined {
  const { initial, dimension } = problem;
  if (initial && 'original' in initial) {
    // Far-flung images could slip between the points at which their common support is sampled.
    const { original, boundaries, mirroredBox, mirroredBand } = initial as MirroredData;
    const own = extentOfData({ ...problem, initial: original, boundaries }, fraction);
    return (
      own && { ...own, box: mirroredBox(own.box), outerBox: mirroredBox(own.outerBox), band: mirroredBand(own.band) }
    );
  }
  const { operator } = problem.equation;
  const extent = initial && extentBetween(problem.boundaries ?? [], initial, fraction);
  if (!extent || !operator || isUniform(operator)) return extent;

  const [typical, highest] = [extent.wavenumberAt(Math.SQRT1_2), extent.wavenumberAt(fraction)];
  if (!(highest > typical)) return extent;
  const sample: Sampler = (points) => sampleOperator(operator, points);
  const sidebands = sidebandsOf(initial, sample, typicalPoints(initial, extent), typical, highest);
  // A sideband has sidebands in turn, which are smaller by the same ratio at most.
  const above = (tail: number): number => {
    const least = Math.max(tail, SIDEBAND_TAIL * fraction);
    return Math.max(sidebands.wavenumberAt(least), 2 * sidebands.wavenumberAt(least / sidebands.size) - typical);
  };
  const needed = above(0);
  if (!(needed > highest)) return extent;
  if (needed > MOST_WIDENING[dimension - 1] * highest) return { ...extent, missed: sidebands.size };
  const band = hull([extent.band, growBox(pointBox(extent.band.min.map(() => 0)), needed)]);
  return { ...extent, band, wavenumberAt: (tail) => Math.max(extent.wavenumberAt(tail), above(tail)) };
}
