import { type ComplexArray, gridSpacing, type Reconstructor } from '@frozenwave/core';
import { addAtPoints } from './at-points.js';
import { Cutoff } from './cutoff.js';
import { type GaussianSum, recordLength } from './gaussian-sum.js';

/** One Gaussian's factor along one axis, at the grid's indices `first` to `last`. */
class Factor {
  first = 0;
  last = 0;
  readonly values: ComplexArray;

  constructor(
    private readonly origin: number,
    private readonly step: number,
    readonly points: number,
  ) {
    this.values = new Float64Array(2 * points);
    this.values[0] = 1;
  }

  set(centre: number, wavenumber: number, width: number, radius: number): void {
    const { origin, step, points, values } = this;
    if (points > 1) {
      this.first = Math.max(0, Math.ceil((centre - radius * width - origin) / step));
      this.last = Math.min(points - 1, Math.floor((centre + radius * width - origin) / step));
    }
    for (let i = this.first; i <= this.last; i++) {
      const offset = origin - centre + i * step;
      const height = Math.exp(-((offset / width) ** 2) / 2);
      values[2 * i] = height * Math.cos(wavenumber * offset);
      values[2 * i + 1] = height * Math.sin(wavenumber * offset);
    }
  }
}

/** Adds (real + i imaginary) times the outer product of the factors from `axis` on. Gives the number of terms. */
function addProduct(
  factors: readonly Factor[],
  axis: number,
  real: number,
  imaginary: number,
  row: number,
  out: ComplexArray,
): number {
  const { first, last, values, points } = factors[axis];
  const innermost = axis === factors.length - 1;
  let terms = 0;
  for (let i = first; i <= last; i++, terms++) {
    const re = real * values[2 * i] - imaginary * values[2 * i + 1];
    const im = real * values[2 * i + 1] + imaginary * values[2 * i];
    const index = row * points + i;
    if (innermost) {
      out[2 * index] += re;
      out[2 * index + 1] += im;
    } else terms += addProduct(factors, axis + 1, re, im, index, out);
  }
  return terms;
}

/** Terms between two pauses. */
const TERMS_IN_A_SLICE = 1e6;

/** Adds the Gaussians one at a time, in float64 on one thread. It is the reference for other reconstructors. */
export function plainSum(): Reconstructor<GaussianSum> {
  return {
    addAtPoints,
    async addOnGrid(sum, grid, out, context) {
      const { records, dimension, width } = sum;
      const cutoff = new Cutoff(sum, grid, context.tolerance);
      const factors = gridSpacing(grid).map((step, axis) => new Factor(grid.min[axis], step, grid.points[axis]));
      const length = recordLength(dimension);
      for (let at = 0, terms = Infinity; at < sum.count * length; at += length, terms++) {
        if (terms > TERMS_IN_A_SLICE) {
          await context.pause();
          terms = 0;
        }
        const radius = cutoff.radius(at);
        if (radius === 0) continue;
        for (let axis = 0; axis < dimension; axis++)
          factors[axis].set(records[at + axis], records[at + dimension + axis], width, radius);
        terms += addProduct(factors, 0, records[at + length - 2], records[at + length - 1], 0, out);
      }
    },
  };
}
