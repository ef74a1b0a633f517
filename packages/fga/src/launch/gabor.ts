// The weights psi(q, k) = integral of u(y) exp(-i k.(y - q) - |y - q|^2 / (2 s^2)) dy on a lattice, with s the width:
// one windowed FFT for each q, axis by axis, dropping on the way whatever cannot reach the threshold.
import { gridSpacing, product, wasmMemory } from '@frozenwave/core';
import { recordLength } from '@frozenwave/gaussians';
import { wasm } from '../generated/gabor.js';
import type { Sampled } from './packet.js';

export interface Lattice {
  readonly width: number;
  /** The largest steps, in widths along the d axes of q and in inverse widths along those of k. */
  readonly steps: readonly number[];
  /** Keeps only the points whose indices have an even sum. */
  readonly checkerboard: boolean;
  /** The window is cut this many widths from its centre. */
  readonly reach: number;
}

interface GaborExports {
  setLattice(dimension: number, width: number, reach: number, cell: number, checkerboard: number): void;
  setAxis(...numbersAndAddresses: number[]): void;
  firstSample(axis: number, centre: number): number;
  slab(centre: number, rows: number, wanted: number, records: number, capacity: number): number;
}

/** The tables that the kernel is set up for. Two transforms may take turns. */
let current: object | undefined;

/** How many standard deviations a Gaussian takes to fall to `level`. */
export function deviationsTo(level: number): number {
  return Math.sqrt(-2 * Math.log(Math.min(level, 0.5)));
}

/** The next length whose FFT is quick. */
function smoothLength(least: number): number {
  for (let length = Math.max(2, Math.ceil(least - 1e-9)); ; length++) {
    let rest = length;
    for (const prime of [2, 3, 5, 7]) while (rest % prime === 0) rest /= prime;
    if (rest === 1 || length < 24) return length;
  }
}

/** The lattice along one axis. Its wavenumbers are odd multiples of half a step, so none is 0. */
function axisOf({ grid, carrier }: Sampled, axis: number, { width, steps, reach }: Lattice) {
  const [origin, samples, spacing] = [grid.min[axis], grid.points[axis], gridSpacing(grid)[axis]];
  const stepQ = steps[axis] * width;
  const middle = (origin + grid.max[axis]) / 2;
  const half = Math.floor((middle - origin + reach * width) / stepQ);
  const length = smoothLength((2 * Math.PI * width) / (steps[grid.points.length + axis] * spacing));
  const stepK = (2 * Math.PI) / (length * spacing);
  return {
    origin,
    samples,
    spacing,
    stepQ,
    stepK,
    length,
    columns: product(grid.points.slice(axis + 1)),
    firstCentre: middle - half * stepQ,
    centres: 2 * half + 1,
    lowest: Math.ceil(carrier[axis] / stepK - 0.5 - length / 2 - 1e-9),
    span: Math.min(samples, Math.ceil((2 * reach * width) / spacing)),
  };
}

/** The factor that turns psi into a Gaussian's weight, and |psi|^2 into its part of the squared norm. */
export function cellFactor(volume: number, width: number, dimension: number): number {
  return volume / (2 * Math.PI * Math.sqrt(Math.PI) * width) ** dimension;
}

/** A field as Gaussians on a lattice. The field's grid must resolve its band widened by the window's. */
export class GaborTransform {
  /** See `cellFactor`. */
  readonly cell: number;
  /** The steps in use, scaled as those of `Lattice`. */
  readonly steps: number[];
  private readonly axes: ReturnType<typeof axisOf>[];

  constructor(
    private readonly field: Sampled,
    private readonly lattice: Lattice,
  ) {
    const { width, checkerboard } = lattice;
    this.axes = field.carrier.map((_, axis) => axisOf(field, axis, lattice));
    this.steps = [...this.axes.map((axis) => axis.stepQ / width), ...this.axes.map((axis) => axis.stepK * width)];
    this.cell = cellFactor(product(this.steps) * (checkerboard ? 2 : 1), width, this.axes.length);
  }

  /**
   * Yields the Gaussians with |psi|^2 >= threshold as records (q, k, weight), one centre of the first axis at a time.
   * `wanted` picks among the pairs (q, k) of that axis.
   */
  *records(threshold: number, wanted?: (q: number, k: number) => boolean): Generator<Float64Array> {
    const [{ centres, firstCentre, stepQ, stepK, lowest, length, span, columns }] = this.axes;
    const size = recordLength(this.axes.length);
    // For each axis: the windows, the roots of unity, and two buffers for the FFT.
    const bytes = this.axes.map((axis) =>
      [axis.centres * axis.span, axis.length, axis.length * axis.columns, axis.length * axis.columns].map(
        (count) => 16 * count,
      ),
    );
    const tableBytes = bytes.flat().reduce((total, part) => total + part);
    // A slab may hold a few times as many Gaussians as it has samples.
    const memory = wasmMemory(tableBytes + 4 * 16 * span * columns);
    const kernel = memory.kernel<GaborExports>(wasm);
    const tables = memory.keep(tableBytes, this);
    let capacity = 4096;
    const slab = (centre: number, mask?: number[]): Float64Array | undefined => {
      const first = kernel.firstSample(0, centre);
      const rows = memory.put(this.field.values.subarray(2 * first * columns, 2 * (first + span) * columns));
      const [maskAt, out] = [mask ? memory.put(mask) : 0, memory.allocate(8 * size * capacity)];
      const count = kernel.slab(centre, rows, maskAt, out, capacity);
      if (count <= capacity) return memory.view(out, count * size).slice();
      capacity = Math.ceil(1.5 * count);
      return undefined;
    };
    try {
      for (let centre = 0; centre < centres; centre++) {
        const q = firstCentre + centre * stepQ;
        const mask = wanted && Array.from({ length }, (_, i) => Number(wanted(q, (lowest + i + 0.5) * stepK)));
        if (mask && !mask.includes(1)) continue;
        if (current !== tables) this.setUp(kernel, threshold, tables.start, bytes);
        current = tables;
        const found = memory.scoped(() => slab(centre, mask)) ?? memory.scoped(() => slab(centre, mask))!;
        if (found.length > 0) yield found;
      }
    } finally {
      memory.release(tables);
    }
  }

  /** A number for the place of the record at `at`, which no other place in its slab has. */
  indexInSlab(records: Float64Array, at: number): number {
    const { axes } = this;
    let index = 0;
    for (let axis = 0; axis < axes.length; axis++) {
      const { firstCentre, stepQ, centres, stepK, lowest, length } = axes[axis];
      if (axis > 0) index = index * centres + Math.round((records[at + axis] - firstCentre) / stepQ);
      index = index * length + Math.round(records[at + axes.length + axis] / stepK - lowest - 0.5);
    }
    return index;
  }

  private setUp(kernel: GaborExports, threshold: number, address: number, bytes: readonly number[][]): void {
    const { width, reach, checkerboard } = this.lattice;
    kernel.setLattice(this.axes.length, width, reach, this.cell, Number(checkerboard));
    // By Cauchy-Schwarz, each axis still to come raises |psi|^2 by at most this factor over a row's sum of squares.
    const gains = this.axes.map(({ spacing }) => spacing * Math.sqrt(Math.PI) * width);
    this.axes.forEach(
      ({ origin, spacing, firstCentre, stepQ, samples, columns, centres, length, lowest, span }, axis) => {
        const places = [origin, spacing, firstCentre, stepQ, threshold / product(gains.slice(axis + 1))];
        const arrays = bytes[axis].map((part) => (address += part) - part);
        kernel.setAxis(axis, ...places, samples, columns, centres, length, lowest, span, ...arrays);
      },
    );
  }
}
