// omega^(-1/2)(x, k) ~ sum a_r(x) b_r(k) on a grid and its modes, accurate where the data live.
import {
  AxisMirror,
  type BandSamples,
  type ComplexArray,
  fft,
  gridAxis,
  modeWavenumbers,
  product,
} from '@frozenwave/core';
import { type Cross, crossApproximation, subtractMix } from './cross-approximation.js';
import { cumulativeWeights, draw, GOLDEN, type Picks, pointRun, pointsAt } from './picks.js';
import type { PointwiseSymbol } from './pointwise-symbol.js';

export interface Separation {
  /** m on the grid. */
  readonly amplitude: Float64Array;
  /** a_r on the grid. The first is omega^(-1/2) at one of the data's wavenumbers, and 0 where that is undefined. */
  readonly spatial: readonly Float64Array[];
  /** b_r on the modes. */
  readonly spectral: readonly Float64Array[];
  readonly error: number;
}

const BATCH = 1024;
const PICKS = 256;
/** A symbol that is a product of a function of x and a function of k shows it, to rounding, on a few points. */
const PRODUCT_TEST = { positions: 96, modes: 12, tolerance: 1e-13 };
const HIGHEST_RANK = 64;

class Separator {
  private readonly positions: Float64Array[];
  private readonly wavenumbers: Float64Array[];
  private readonly size: number;
  /** It divides `size`. */
  private readonly batch: number;
  private readonly coordinates: Float64Array;

  constructor(
    private readonly symbol: PointwiseSymbol,
    private readonly data: BandSamples,
  ) {
    this.positions = data.carrier.map((_, axis) => {
      const mirror = new AxisMirror(data.boundaries ?? [], axis);
      return gridAxis(data.grid, axis).map((x) => mirror.fold(x));
    });
    this.wavenumbers = data.carrier.map((carrier, axis) => modeWavenumbers(data.grid, axis, carrier));
    this.size = product(data.grid.points);
    this.batch = Math.min(BATCH, this.size);
    this.coordinates = new Float64Array(this.batch * data.carrier.length);
  }

  /** The two lowest modes, and others from all over the grid, whatever the data. */
  scatteredModes(count: number): Picks {
    const indices = Array.from({ length: count }, (_, pick) =>
      pick < 2 ? pick : Math.floor(((pick * GOLDEN) % 1) * this.size),
    );
    return { indices, weights: indices.map(() => 1) };
  }

  /** The spectrum of u_t / |k|. It shows where the result will lie, with the long tails of its low wavenumbers. */
  roughSpectrum(): ComplexArray {
    const { wavenumbers, batch, coordinates } = this;
    const spectrum = this.data.ut.slice();
    fft(spectrum, this.data.grid.points);
    const least = Math.min(...wavenumbers.map((axis) => Math.abs(axis[1] - axis[0])));
    for (let first = 0; first < this.size; first += batch) {
      pointRun(wavenumbers, first, batch, coordinates);
      for (let i = 0; i < batch; i++) {
        let square = 0;
        for (let at = i; at < coordinates.length; at += batch) square += coordinates[at] ** 2;
        const length = Math.max(least, Math.sqrt(square));
        spectrum[2 * (first + i)] /= length;
        spectrum[2 * (first + i) + 1] /= length;
      }
    }
    return spectrum;
  }

  /** The pivots come back with flat indices: of the modes for rows, and of the grid for columns. */
  cross(positions: Picks, modes: Picks, tolerance: number, highestRank: number): Cross {
    const sites = this.symbol.sites(pointsAt(this.positions, positions.indices));
    const sample = modes.indices.map((mode) => {
      const row = new Float64Array(sites.count);
      this.symbol.inverseRoots(sites, pointsAt(this.wavenumbers, [mode]), row);
      return row;
    });
    const { pivots, error } = crossApproximation(sample, modes.weights, positions.weights, tolerance, highestRank);
    return {
      error,
      pivots: pivots.map((pivot) => ({
        ...pivot,
        row: modes.indices[pivot.row],
        column: positions.indices[pivot.column],
      })),
    };
  }

  expand({ pivots, error }: Cross): Separation {
    const { symbol, size, batch, coordinates } = this;
    const amplitude = new Float64Array(size);
    const spatial = pivots.map(() => new Float64Array(size));
    const spectral = pivots.map(() => new Float64Array(size));
    const pivotModes = pivots.map(({ row }) => pointsAt(this.wavenumbers, [row]));
    const pivotSites = pivots.map(({ column }) => symbol.sites(pointsAt(this.positions, [column])));
    for (let first = 0; first < size; first += batch) {
      const sites = symbol.sites(pointRun(this.positions, first, batch, coordinates));
      const modes = pointRun(this.wavenumbers, first, batch, coordinates);
      symbol.amplitude.evaluate(sites, 0, amplitude.subarray(first, first + batch));
      pivots.forEach(({ columnMix, rowMix, value }, term) => {
        const a = spatial[term].subarray(first, first + batch);
        symbol.inverseRoots(sites, pivotModes[term], a);
        subtractMix(a, rowMix, spatial, first);
        const b = spectral[term].subarray(first, first + batch);
        symbol.inverseRoots(pivotSites[term], modes, b);
        subtractMix(b, columnMix, spectral, first);
        for (let i = 0; i < batch; i++) b[i] /= value;
      });
    }
    return { amplitude, spatial, spectral, error };
  }
}

/** Separates the symbol where `data.ut` lives, to a relative error of `tolerance`. */
export function separate(symbol: PointwiseSymbol, data: BandSamples, tolerance: number): Separation {
  const separator = new Separator(symbol, data);
  const test = PRODUCT_TEST;
  const single = separator.cross(
    draw(cumulativeWeights(data.ut), test.positions),
    separator.scatteredModes(test.modes),
    test.tolerance,
    1,
  );
  if (single.error <= test.tolerance) return separator.expand(single);

  const guess = separator.roughSpectrum();
  const modes = draw(cumulativeWeights(guess), PICKS);
  fft(guess, data.grid.points, true);
  return separator.expand(separator.cross(draw(cumulativeWeights(guess), PICKS), modes, tolerance, HIGHEST_RANK));
}
