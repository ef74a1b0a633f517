import {
  type Box,
  boxSides,
  brief,
  type ComplexArray,
  evaluateAt,
  fft,
  type Grid,
  gridAxis,
  gridFrom,
  gridPoints,
  gridSpacing,
  LimitError,
  marginalsOf,
  modeWavenumbers,
  nextPowerOfTwo,
  product,
  quantileRange,
} from '@frozenwave/core';
import type { ModeBranch } from './system.js';

/** Point values whose wavenumbers lie within pi / spacing of the carrier. Each axis has a power of two of them. */
export interface Sampled {
  readonly grid: Grid;
  readonly carrier: readonly number[];
  /** A system's components lie one after another. */
  readonly values: ComplexArray;
}

export const componentCount = ({ values, grid }: Sampled): number => values.length / (2 * product(grid.points));

/** A wave on one branch at one time: what a leg of FGA starts from. */
export interface Packet extends Sampled {
  readonly branch: ModeBranch;
  readonly time: number;
  readonly profile: Profile;
  /** The L2 norm that counts for the tolerance. */
  readonly norm: number;
  /** The norm of a part of the wave that no packet could carry. */
  readonly missing?: number;
  /** Whether it comes straight from the initial data. */
  readonly initial?: boolean;
}

/** 512 MB of complex samples. */
export const MOST_SAMPLES = 2 ** 25;

export function checkSampleCount(points: readonly number[], key: string): void {
  if (product(points) <= MOST_SAMPLES) return;
  throw new LimitError(
    key,
    `needs ${points.map(brief).join(' x ')} samples to hold its wavenumbers, past the limit of ${brief(MOST_SAMPLES)}. ` +
      'Use a smaller support, smoother data, wider Gaussians or a looser tolerance.',
  );
}

/** The periodic grid with a point in the middle of each cell of the box. */
export function cellCentres(box: Box, points: readonly number[]): Grid {
  const spacing = boxSides(box).map((side, axis) => side / points[axis]);
  return gridFrom(
    box.min.map((low, axis) => low + spacing[axis] / 2),
    spacing,
    points,
  );
}

/** A periodic grid on `box` that tells apart all the wavenumbers of `band`. */
export function gridFor(box: Box, band: Box): Grid {
  const widths = boxSides(band);
  return cellCentres(
    box,
    boxSides(box).map((side, axis) => nextPowerOfTwo(Math.max(8, (side * widths[axis]) / (2 * Math.PI)))),
  );
}

export function normOf(values: ComplexArray, grid: Grid): number {
  let sum = 0;
  for (let i = 0; i < values.length; i++) sum += values[i] * values[i];
  return Math.sqrt(sum * product(gridSpacing(grid)));
}

/** The norm of u / m, which a branch keeps. */
export function conservedNorm({ values, grid, branch }: Packet): number {
  const amplitudes = evaluateAt(branch.amplitude, gridPoints(grid));
  let sum = 0;
  for (let i = 0; i < values.length; i++) {
    const m = amplitudes[(i >> 1) % amplitudes.length];
    if (m > 0) sum += (values[i] / m) ** 2;
  }
  return Math.sqrt(sum * product(gridSpacing(grid)));
}

/** How energy is spread along one variable: `fractions`, which add up to 1, at ascending `places`. */
export class Distribution {
  readonly fractions: Float64Array;

  constructor(
    readonly places: Float64Array,
    energies: Float64Array,
  ) {
    const total = energies.reduce((sum, energy) => sum + energy, 0);
    this.fractions = energies.map((energy) => (total > 0 ? energy / total : 0));
  }

  mean(f: (place: number) => number): number {
    return this.fractions.reduce((sum, fraction, index) => sum + fraction * f(this.places[index]), 0);
  }

  deviation(): number {
    const centre = this.mean((place) => place);
    return Math.sqrt(this.mean((place) => (place - centre) ** 2));
  }

  /** The first and last places that leave out no more than `fraction` on either side. */
  range(fraction: number): [number, number] {
    const [first, last] = quantileRange(this.fractions, fraction);
    const kept = Math.min(first, this.places.length - 1);
    return [this.places[kept], this.places[Math.max(kept, last)]];
  }
}

/** Where a field's energy lies: along each axis, along each wavenumber axis, and along |k|. */
export interface Profile {
  readonly space: readonly Distribution[];
  readonly spectrum: readonly Distribution[];
  readonly radial: Distribution;
}

/** At each point of the grid, summed over the components. */
export function energiesOf(values: ComplexArray, grid: Grid): Float64Array {
  const energies = new Float64Array(product(grid.points));
  for (let at = 0; at < values.length;)
    for (let i = 0; i < energies.length; i++, at += 2) energies[i] += values[at] ** 2 + values[at + 1] ** 2;
  return energies;
}

/** Calls `visit` for each row of modes, with its offset and the squared wavenumber across the last axis. */
export function forEachModeRow(
  wavenumbers: readonly Float64Array[],
  visit: (offset: number, squared: number) => void,
): void {
  const none = new Float64Array(1);
  const [planes, rows, columns] = [none, none, ...wavenumbers].slice(-3);
  let offset = 0;
  for (const a of planes) {
    for (const b of rows) {
      visit(offset, a * a + b * b);
      offset += 2 * columns.length;
    }
  }
}

export function wavenumbersOf({ grid, carrier }: Omit<Sampled, 'values'>): Float64Array[] {
  return carrier.map((centre, axis) => modeWavenumbers(grid, axis, centre));
}

function radialOf(modes: Float64Array, wavenumbers: readonly Float64Array[]): Distribution {
  const bins = 512;
  const largest = Math.hypot(...wavenumbers.map((list) => list.reduce((most, k) => Math.max(most, Math.abs(k)), 0)));
  const energies = new Float64Array(bins + 1);
  const last = wavenumbers[wavenumbers.length - 1];
  forEachModeRow(wavenumbers, (offset, squared) => {
    for (let column = 0, at = offset / 2; column < last.length; column++, at++) {
      const bin = Math.round((Math.sqrt(squared + last[column] * last[column]) * bins) / largest);
      energies[bin] += modes[at];
    }
  });
  return new Distribution(
    energies.map((_, bin) => (bin * largest) / bins),
    energies,
  );
}

export function profileOf(field: Sampled): Profile {
  const { grid, values } = field;
  const transformed = values.slice();
  fft(transformed, grid.points);
  const [modes, wavenumbers] = [energiesOf(transformed, grid), wavenumbersOf(field)];
  const spectrum = marginalsOf(modes, grid.points).map((energies, axis) => {
    const list = wavenumbers[axis];
    const lowest = list.indexOf(list.reduce((least, k) => Math.min(least, k)));
    const ascending = (source: Float64Array): Float64Array =>
      source.map((_, index) => source[(index + lowest) % source.length]);
    return new Distribution(ascending(list), ascending(energies));
  });
  const space = marginalsOf(energiesOf(values, grid), grid.points).map(
    (energies, axis) => new Distribution(gridAxis(grid, axis), energies),
  );
  return { space, spectrum, radial: radialOf(modes, wavenumbers) };
}
