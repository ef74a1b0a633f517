import {
  type Box,
  type ComplexArray,
  componentsOf,
  fft,
  type Grid,
  gridAxis,
  growBox,
  hull,
  marginalsOf,
  modeWavenumbers,
  product,
} from '@frozenwave/core';
import { densityOf, dot, occupiedBox, radialTail } from '@frozenwave/direct';

/** A periodic mesh. It holds plain point values, and each Fourier mode stands for its alias nearest to the carrier. */
export interface PeriodicMesh {
  readonly grid: Grid;
  readonly carrier: readonly number[];
  /** The axes along which the field itself is periodic, as between two planes, and so fills the mesh. */
  readonly wraps?: readonly boolean[];
}

/** One field on a mesh. It vanishes towards the edges, and is taken as zero outside. */
export interface FourierSeries extends PeriodicMesh {
  readonly values: ComplexArray;
}

/**
 * The solution at one time, in one of three layouts, with v = u_t / (a typical frequency):
 * `single` is [u], for first order in time; `pair` is [u, v]; `packed` is [u + i v], for real fields at half the cost.
 * Each field holds the components of a system one after another.
 */
export interface State extends PeriodicMesh {
  readonly fields: readonly ComplexArray[];
}
export type Layout = 'single' | 'pair' | 'packed';

/** Where a field lies, in space and in wavenumber. */
export interface Extent {
  readonly support: Box;
  readonly band: Box;
  /** The highest |k|. */
  readonly radius: number;
}

/** Where a mesh holds the field. */
export function coverOf({ grid, wraps }: PeriodicMesh): Box {
  return growBox(
    grid,
    grid.points.map((_, axis) => (wraps?.[axis] ? Infinity : 0)),
  );
}

/** The wavenumbers along each axis, held constant outside the band: a narrow range of eigenvalues needs few Chebyshev terms. */
export function modesWithin(mesh: PeriodicMesh, band: Box): Float64Array[] {
  return modesOf(mesh).map((along, axis) => along.map((k) => Math.min(band.max[axis], Math.max(band.min[axis], k))));
}

/** The Nyquist mode is its own mirror image: an odd factor there would mix real and imaginary parts. */
export function dropNyquist({ carrier }: PeriodicMesh, modes: readonly Float64Array[]): void {
  if (carrier.every((k) => k === 0)) for (const along of modes) along[along.length / 2] = 0;
}

export function modesOf({ grid, carrier }: PeriodicMesh): Float64Array[] {
  return carrier.map((centre, axis) => modeWavenumbers(grid, axis, centre));
}

/** The least box that holds a band and its mirror image. */
export function symmetric(band: Box): Box {
  return hull([band, { min: band.max.map((k) => -k), max: band.min.map((k) => -k) }]);
}

/** How a state is spread over space and over wavenumbers. Fractions are of the greatest norm so far. */
export class EnergyDistribution {
  /** The greatest integral of |state|^2 so far, this one included. */
  readonly peak: number;
  readonly axes: Float64Array[];
  readonly inSpace: Float64Array[];
  private readonly modes: Float64Array[];
  private readonly inBand: Float64Array[];
  private readonly radiusAt: (fraction: number) => number;

  constructor(state: State, cell: number, earlierPeak: number) {
    const { grid } = state;
    const fields = state.fields.flatMap((field) => componentsOf(field, field.length / (2 * product(grid.points))));
    this.peak = Math.max(earlierPeak, cell * fields.reduce((sum, field) => sum + dot(field, field), 0));
    const scales = fields.map(() => this.peak / cell);
    this.axes = grid.points.map((_, axis) => gridAxis(grid, axis));
    this.inSpace = marginalsOf(densityOf(fields, scales), grid.points);

    const spectra = fields.map((field) => field.slice());
    for (const spectrum of spectra) fft(spectrum, grid.points);
    const density = densityOf(
      spectra,
      scales.map((scale) => (scale * fields[0].length) / 2),
    );
    this.modes = modesOf(state);
    this.inBand = marginalsOf(density, grid.points);
    this.radiusAt = radialTail(density, this.modes);
  }

  /** All but `fraction`; nothing if the whole state is that small. */
  extent(fraction: number): Extent | undefined {
    const support = occupiedBox(this.inSpace, this.axes, fraction);
    const band = occupiedBox(this.inBand, this.modes, fraction);
    return support && band && { support, band, radius: this.radiusAt(fraction) };
  }
}
