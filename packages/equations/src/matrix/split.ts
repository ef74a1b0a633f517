// Each branch's part of the data is its projector P(x, D) applied to them. Cross approximation finds a few places x_r
// with P(x, k) = sum c_r(x) P(x_r, k) where the data live. The mean of the orders c_r P_r(D) and P_r(D) c_r is
// Weyl's operator, to second order in the wavelength.
import {
  type BandSamples,
  brief,
  briefPoint,
  type BuildContext,
  type ComplexArray,
  fft,
  gridAxis,
  isZero,
  type MatrixFunction,
  modeWavenumbers,
  pointAt,
  type Points,
  product,
  UnsupportedError,
} from '@frozenwave/core';
import { crossApproximation, subtractMix } from '../cross-approximation.js';
import { cumulativeWeights, draw, type Picks, pointRun, pointsAt } from '../picks.js';

const BATCH = 512;
const PICKS = 96;
const HIGHEST_RANK = 48;
/** No entry of a projector is above 1. A larger one is rounding, divided by a gap that is closed. */
const LARGEST_ENTRY = 1.001;
/** A crossing is a point or a surface. If the projector is undefined on this much of the data, the gap is closed throughout. */
const MOST_UNDEFINED = 0.5;

class Projection {
  private readonly size: number;
  private readonly count: number;
  private readonly batch: number;
  private readonly positions: Float64Array[];
  private readonly wavenumbers: Float64Array[];
  private readonly spectrum: ComplexArray;
  private readonly picks: { readonly positions: Picks; readonly modes: Picks };

  constructor(private readonly data: BandSamples) {
    const { grid, carrier, u } = data;
    this.size = product(grid.points);
    this.count = u.length / (2 * this.size);
    this.batch = Math.min(BATCH, this.size);
    this.positions = carrier.map((_, axis) => gridAxis(grid, axis));
    this.wavenumbers = carrier.map((centre, axis) => modeWavenumbers(grid, axis, centre));
    this.spectrum = this.transform(u.slice());
    const [positions, modes] = [u, this.spectrum].map((values) => {
      const sizes = new Float64Array(2 * this.size);
      for (let start = 0; start < values.length; start += sizes.length)
        for (let i = 0; i < sizes.length; i++) sizes[i] += Math.abs(values[start + i]);
      return draw(cumulativeWeights(sizes), PICKS);
    });
    this.picks = { positions, modes };
  }

  /** P(x, D) u, and the error of the separation. */
  apply(projector: MatrixFunction, tolerance: number): { part: ComplexArray; error: number } {
    const { u } = this.data;
    const { places, factors, error } = this.separate(projector, tolerance);
    const part = new Float64Array(u.length);
    // The trace of P is constant, so a single term does not depend on x.
    if (places.length === 1) {
      this.addProjected(projector, places[0], [[part, this.spectrum]]);
      return { part: this.transform(part, true), error };
    }
    const [inner, outer, sum] = [0, 1, 2].map(() => new Float64Array(u.length));
    places.forEach((place, term) => {
      addWeighted(inner.fill(0), factors[term], u);
      this.addProjected(projector, place, [
        [outer.fill(0), this.spectrum],
        [sum, this.transform(inner)],
      ]);
      addWeighted(part, factors[term], this.transform(outer, true));
    });
    this.transform(sum, true).forEach((value, i) => (part[i] = (part[i] + value) / 2));
    return { part, error };
  }

  private separate(projector: MatrixFunction, tolerance: number) {
    const { count, size, batch } = this;
    const { positions, modes } = this.picks;
    const picked = pointsAt(this.positions, positions.indices);
    // P is Hermitian: the real parts from the diagonal up and the imaginary parts below it say everything.
    const rows = Array.from({ length: count * count }, (_, i) => 2 * i + (i % count < Math.floor(i / count) ? 1 : 0));
    let undefinedAt = 0;
    const sample = modes.indices.flatMap((mode) => {
      const { entries, failed } = this.entriesAt(projector, picked, pointsAt(this.wavenumbers, [mode]));
      undefinedAt += failed / (picked.count * modes.indices.length);
      return rows.map((row) => entries.subarray(row * picked.count, (row + 1) * picked.count));
    });
    if (undefinedAt > MOST_UNDEFINED && modes.indices.length > 1)
      throw new UnsupportedError(
        'equation',
        `two of its eigenvalues are equal throughout the data around ${briefPoint(pointAt(picked, positions.weights.indexOf(1)))}, ` +
          'but not everywhere, so rays cannot tell their waves apart. Use the method "spectral".',
      );
    const weights = modes.weights.flatMap((weight) => rows.map(() => weight));
    const { pivots, error } = crossApproximation(sample, weights, positions.weights, tolerance, HIGHEST_RANK, () => 1);

    const factors = pivots.map(() => new Float64Array(size));
    const coordinates = new Float64Array(batch * this.positions.length);
    for (let first = 0; first < size && pivots.length > 1; first += batch) {
      const points = pointRun(this.positions, first, batch, coordinates);
      const own = factors.map((factor) => factor.subarray(first, first + batch));
      pivots.forEach(({ row, rowMix }, term) => {
        const mode = pointsAt(this.wavenumbers, [modes.indices[Math.floor(row / rows.length)]]);
        const start = rows[row % rows.length] * batch;
        own[term].set(this.entriesAt(projector, points, mode).entries.subarray(start, start + batch));
        subtractMix(own[term], rowMix, own, 0);
      });
      // Back substitution turns the factors of the eliminated columns into those of the columns P(x_r, k) themselves.
      for (let term = pivots.length - 1; term >= 0; term--) {
        const mix = pivots.slice(term + 1).map(({ columnMix }) => columnMix[term]);
        subtractMix(own[term], mix, own.slice(term + 1), 0);
        for (let i = 0; i < batch; i++) own[term][i] /= pivots[term].value;
      }
    }
    return {
      places: pivots.map(({ column }) => pointsAt(this.positions, [positions.indices[column]])),
      factors,
      error,
    };
  }

  /** For each pair of spectra: out += P(place, k) values. */
  private addProjected(projector: MatrixFunction, place: Points, pairs: readonly ComplexArray[][]): void {
    const { count, size, batch } = this;
    const coordinates = new Float64Array(batch * this.positions.length);
    for (let first = 0; first < size; first += batch) {
      const { entries } = this.entriesAt(projector, place, pointRun(this.wavenumbers, first, batch, coordinates));
      for (const [out, values] of pairs) {
        for (let entry = 0; entry < count * count; entry++) {
          let to = 2 * (Math.floor(entry / count) * size + first);
          let from = 2 * ((entry % count) * size + first);
          for (let at = 2 * entry * batch, end = at + batch; at < end; at++, to += 2, from += 2) {
            out[to] += entries[at] * values[from] - entries[at + batch] * values[from + 1];
            out[to + 1] += entries[at] * values[from + 1] + entries[at + batch] * values[from];
          }
        }
      }
    }
  }

  /** The rows of P, with zeros where it is undefined. One of the two batches is a single point. */
  private entriesAt(projector: MatrixFunction, positions: Points, wavenumbers: Points) {
    const count = Math.max(positions.count, wavenumbers.count);
    const half = count * this.positions.length;
    const coordinates = new Float64Array(2 * half);
    [positions, wavenumbers].forEach((points, index) => {
      const rows = coordinates.subarray(index * half);
      if (points.count === count) rows.set(points.coordinates);
      else points.coordinates.forEach((value, row) => rows.fill(value, row * count, (row + 1) * count));
    });
    const entries = new Float64Array(2 * this.count ** 2 * count);
    projector.evaluate({ count, coordinates }, entries);
    let failed = 0;
    for (let i = 0; i < entries.length; i++) {
      if (Math.abs(entries[i]) <= LARGEST_ENTRY) continue;
      for (let at = i % count; at < entries.length; at += count) entries[at] = 0;
      failed++;
    }
    return { entries, failed };
  }

  /** Each component, in place. */
  private transform(values: ComplexArray, inverse = false): ComplexArray {
    for (let start = 0; start < values.length; start += 2 * this.size)
      fft(values.subarray(start, start + 2 * this.size), this.data.grid.points, inverse);
    return values;
  }
}

/** out += factors values, for each component. */
function addWeighted(out: ComplexArray, factors: Float64Array, values: ComplexArray): void {
  for (let at = 0; at < out.length;) {
    for (let i = 0; i < factors.length; i++, at += 2) {
      out[at] += factors[i] * values[at];
      out[at + 1] += factors[i] * values[at + 1];
    }
  }
}

/** The parts add up to u: the largest takes what the others leave. */
export function splitByProjectors(
  projectors: readonly MatrixFunction[],
  data: BandSamples,
  tolerance: number,
  context: BuildContext,
): ComplexArray[] {
  if (projectors.length === 1 || isZero(data.u)) return projectors.map(() => data.u.slice());
  const projection = new Projection(data);
  const results = projectors.map((projector) => projection.apply(projector, Math.max(tolerance / 4, 1e-12)));
  const error = Math.max(...results.map((result) => result.error));
  if (error > tolerance)
    context.warn(
      'split',
      `The split into branches is accurate to ${brief(error)}, not to ${brief(tolerance)}: the polarisation varies too much with ` +
        'both position and direction across the data, as it does at a crossing. Loosen the tolerance, or use the method "spectral".',
    );
  const parts = results.map(({ part }) => part);
  const squares = parts.map((part) => part.reduce((sum, value) => sum + value * value, 0));
  const largest = parts[squares.indexOf(Math.max(...squares))];
  largest.set(data.u);
  for (const part of parts) if (part !== largest) for (let i = 0; i < part.length; i++) largest[i] -= part[i];
  return parts;
}
