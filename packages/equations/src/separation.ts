// omega^(-1/2)(x, k) ~ sum a_r(x) b_r(k) on a grid and its modes, accurate where the data live.
import {
  type BandSamples,
  type ComplexArray,
  fft,
  gridPoints,
  modeWavenumbers,
  pointAt,
  type Points,
  pointsFrom,
  product,
} from '@frozenwave/core';
import { type Cross, crossApproximation } from './cross-approximation.js';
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

/** Flat indices, each with the weight of an error there. */
interface Picks {
  readonly indices: readonly number[];
  readonly weights: readonly number[];
}

const BATCH = 4096;
const PICKS = 256;
/** A symbol that is a product of a function of x and a function of k shows it, to rounding, on a few points. */
const PRODUCT_TEST = { positions: 96, modes: 16, tolerance: 1e-13 };
const HIGHEST_RANK = 64;
const GOLDEN = (Math.sqrt(5) - 1) / 2;

/** Running sums of the square roots of the sizes. Drawing by them reaches well into the tails of the data. */
function cumulativeWeights(values: ComplexArray): Float64Array {
  const sums = new Float64Array(values.length / 2);
  for (let i = 0, total = 0; i < sums.length; i++)
    sums[i] = total += Math.sqrt(Math.abs(values[2 * i]) + Math.abs(values[2 * i + 1]));
  return sums;
}

function draw(sums: Float64Array, count: number): Picks {
  const drawn = new Set<number>();
  for (let pick = 0; pick < count; pick++) {
    const target = ((pick + (((pick + 1) * GOLDEN) % 1)) / count) * sums[sums.length - 1];
    let [low, high] = [0, sums.length - 1];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (sums[middle] < target) low = middle + 1;
      else high = middle;
    }
    drawn.add(low);
  }
  const indices = [...drawn];
  const weights = indices.map((index) => sums[index] - (sums[index - 1] ?? 0));
  const largest = Math.max(...weights);
  return { indices, weights: weights.map((weight) => weight / largest) };
}

/** The wavenumbers of `count` modes from the flat index `first` on. */
function modePoints(axes: readonly Float64Array[], first: number, count: number): Points {
  const points = axes.map((axis) => axis.length);
  const indices = gridPoints(
    { min: points.map(() => 0), max: points.map((length) => length - 1), points },
    first,
    count,
  );
  const { coordinates } = indices;
  axes.forEach((wavenumbers, axis) => {
    for (let i = axis * count; i < (axis + 1) * count; i++) coordinates[i] = wavenumbers[coordinates[i]];
  });
  return indices;
}

function subtractMix(out: Float64Array, mix: readonly number[], earlier: readonly Float64Array[], first: number): void {
  mix.forEach((share, term) => {
    const values = earlier[term];
    for (let i = 0; i < out.length; i++) out[i] -= share * values[first + i];
  });
}

class Separator {
  private readonly axes: Float64Array[];
  private readonly size: number;

  constructor(
    private readonly symbol: PointwiseSymbol,
    private readonly data: BandSamples,
  ) {
    this.axes = data.carrier.map((carrier, axis) => modeWavenumbers(data.grid, axis, carrier));
    this.size = product(data.grid.points);
  }

  /** Modes from all over the grid, whatever the data. */
  scatteredModes(count: number): Picks {
    const indices = Array.from({ length: count }, (_, pick) => Math.floor((((pick + 1) * GOLDEN) % 1) * this.size));
    return { indices, weights: indices.map(() => 1) };
  }

  /** The pivots come back with flat indices of the grid and of its modes. */
  cross(positions: Picks, modes: Picks, tolerance: number, highestRank: number): Cross {
    const wavenumbers = pointsFrom(modes.indices.map((index) => pointAt(modePoints(this.axes, index, 1), 0)));
    const sites = this.symbol.sites(
      pointsFrom(positions.indices.map((index) => pointAt(gridPoints(this.data.grid, index, 1), 0))),
    );
    const sample = positions.indices.map((_, index) => {
      const row = new Float64Array(wavenumbers.count);
      this.symbol.inverseRoots(pointsFrom([pointAt(sites, index)]), wavenumbers, row);
      return row;
    });
    const { pivots, error } = crossApproximation(sample, positions.weights, modes.weights, tolerance, highestRank);
    return {
      error,
      pivots: pivots.map((pivot) => ({
        ...pivot,
        row: positions.indices[pivot.row],
        column: modes.indices[pivot.column],
      })),
    };
  }

  expand({ pivots, error }: Cross): Separation {
    const { symbol, size, axes } = this;
    const amplitude = new Float64Array(size);
    const spatial = pivots.map(() => new Float64Array(size));
    const spectral = pivots.map(() => new Float64Array(size));
    const pivotSites = pivots.map(({ row }) => symbol.sites(gridPoints(this.data.grid, row, 1)));
    const pivotModes = pivots.map(({ column }) => modePoints(axes, column, 1));
    for (let first = 0; first < size; first += BATCH) {
      const count = Math.min(BATCH, size - first);
      const sites = symbol.sites(gridPoints(this.data.grid, first, count));
      const modes = modePoints(axes, first, count);
      amplitude.set(symbol.amplitudes(sites), first);
      pivots.forEach(({ columnMix, rowMix, value }, term) => {
        const a = spatial[term].subarray(first, first + count);
        symbol.inverseRoots(sites, pivotModes[term], a);
        subtractMix(a, columnMix, spatial, first);
        const b = spectral[term].subarray(first, first + count);
        symbol.inverseRoots(pivotSites[term], modes, b);
        subtractMix(b, rowMix, spectral, first);
        for (let i = 0; i < count; i++) b[i] /= value;
      });
    }
    return { amplitude, spatial, spectral, error };
  }
}

/** Separates the symbol where `data.ut` lives, to a relative error of `tolerance`. */
export function separate(symbol: PointwiseSymbol, data: BandSamples, tolerance: number): Separation {
  const separator = new Separator(symbol, data);
  const inSpace = cumulativeWeights(data.ut);
  const test = PRODUCT_TEST;
  const single = separator.cross(
    draw(inSpace, test.positions),
    separator.scatteredModes(test.modes),
    test.tolerance,
    1,
  );
  if (single.error <= test.tolerance) return separator.expand(single);

  const spectrum = data.ut.slice();
  fft(spectrum, data.grid.points);
  const modes = draw(cumulativeWeights(spectrum), PICKS);
  return separator.expand(separator.cross(draw(inSpace, PICKS), modes, tolerance, HIGHEST_RANK));
}
