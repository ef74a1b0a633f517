// The weights psi(q, k) = integral of u(y) exp(-i k.(y - q) - |y - q|^2 / (2 s^2)) dy on a lattice, with s the width:
// one windowed FFT for each q, axis by axis, dropping on the way whatever cannot reach the threshold.
import { type ComplexArray, gridSpacing, product, WasmKernel } from '@frozenwave/core';
import { wasm } from '../generated/gabor.js';
import type { Sampled } from '../packets/packet.js';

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
  windowedTransform(...addressesAndSizes: number[]): number;
}

let kernel: WasmKernel<GaborExports> | undefined;

/** The next length whose FFT is quick. */
function smoothLength(least: number): number {
  for (let length = Math.max(2, Math.ceil(least - 1e-9)); ; length++) {
    let rest = length;
    for (const prime of [2, 3, 5, 7]) while (rest % prime === 0) rest /= prime;
    if (rest === 1) return length;
  }
}

/** The lattice and the windows along one axis. Wavenumbers are odd multiples of half a step, so none is 0. */
class Axis {
  readonly stepQ: number;
  readonly stepK: number;
  readonly centres: Float64Array;
  /** For each mode of the FFT, its wavenumber in steps, less one half. */
  readonly orders: Int32Array;
  readonly origin: number;
  private readonly spacing: number;
  private readonly samples: number;
  private readonly columns: number;
  private readonly roots: ComplexArray;
  private readonly windows: { first: number; factors: ComplexArray }[] = [];

  constructor(
    { grid, carrier }: Sampled,
    axis: number,
    private readonly lattice: Lattice,
  ) {
    const { width, steps, reach } = lattice;
    this.origin = grid.min[axis];
    this.spacing = gridSpacing(grid)[axis];
    this.samples = grid.points[axis];
    this.columns = product(grid.points.slice(axis + 1));
    this.stepQ = steps[axis] * width;
    const middle = (grid.min[axis] + grid.max[axis]) / 2;
    const half = Math.floor((middle - this.origin + reach * width) / this.stepQ);
    this.centres = Float64Array.from({ length: 2 * half + 1 }, (_, index) => middle + (index - half) * this.stepQ);

    const length = smoothLength((2 * Math.PI * width) / (steps[grid.points.length + axis] * this.spacing));
    this.stepK = (2 * Math.PI) / (length * this.spacing);
    const central = carrier[axis] / this.stepK - 0.5;
    this.orders = Int32Array.from(
      { length },
      (_, mode) => mode + length * Math.round((central - mode) / length + 1e-9),
    );
    this.roots = Float64Array.from({ length: 2 * length }, (_, i) =>
      i % 2 ? -Math.sin((Math.PI * (i - 1)) / length) : Math.cos((Math.PI * i) / length),
    );
  }

  wavenumber(mode: number): number {
    return (this.orders[mode] + 0.5) * this.stepK;
  }

  /** Calls `keep` for each mode at this centre whose energy is at least `floor`, with its row's place in `memory`. */
  transform(
    block: ComplexArray,
    centre: number,
    floor: number,
    keep: (mode: number, memory: Float64Array, at: number) => void,
  ): void {
    const { first, factors } = (this.windows[centre] ??= this.windowAt(this.centres[centre]));
    const rows = factors.length / 2;
    const { length } = this.orders;
    const rowBytes = 16 * this.columns;
    kernel ??= new WasmKernel(wasm);
    kernel.reset();
    const blockAt = kernel.allocate(rows * rowBytes);
    const windowAt = kernel.allocate(16 * rows);
    const rootsAt = kernel.allocate(16 * length);
    const x = kernel.allocate(length * rowBytes);
    const y = kernel.allocate(length * rowBytes);
    const energies = kernel.allocate(8 * length);
    const memory = kernel.f64;
    memory.set(block.subarray(2 * first * this.columns, 2 * (first + rows) * this.columns), blockAt / 8);
    memory.set(factors, windowAt / 8);
    memory.set(this.roots, rootsAt / 8);
    const modes =
      kernel.exports.windowedTransform(
        blockAt,
        rows,
        this.columns,
        windowAt,
        first,
        length,
        rootsAt,
        x,
        y,
        energies,
        floor,
      ) >>> 0;
    if (modes === 0) return;
    for (let mode = 0; mode < length; mode++)
      if (memory[energies / 8 + mode] >= floor) keep(mode, memory, (modes + mode * rowBytes) / 8);
  }

  /** The Gaussian, with the quadrature weight and the shift of the wavenumbers by half a step. */
  private windowAt(centre: number): { first: number; factors: ComplexArray } {
    const { width, reach } = this.lattice;
    const first = Math.max(0, Math.ceil((centre - reach * width - this.origin) / this.spacing));
    const last = Math.min(this.samples - 1, Math.floor((centre + reach * width - this.origin) / this.spacing));
    const factors = new Float64Array(2 * Math.max(0, last - first + 1));
    for (let index = first; index <= last; index++) {
      const size = this.spacing * Math.exp(-0.5 * ((this.origin + index * this.spacing - centre) / width) ** 2);
      const angle = (-Math.PI * index) / this.orders.length;
      factors[2 * (index - first)] = size * Math.cos(angle);
      factors[2 * (index - first) + 1] = size * Math.sin(angle);
    }
    return { first, factors };
  }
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
  private readonly axes: Axis[];
  /** By Cauchy-Schwarz, a row left after axis a has |psi|^2 <= bounds[a] times its sum of squares. */
  private readonly bounds: number[];

  constructor(
    private readonly field: Sampled,
    private readonly lattice: Lattice,
  ) {
    const { width, checkerboard } = lattice;
    this.axes = field.carrier.map((_, axis) => new Axis(field, axis, lattice));
    this.steps = [...this.axes.map((axis) => axis.stepQ / width), ...this.axes.map((axis) => axis.stepK * width)];
    this.cell = cellFactor(product(this.steps) * (checkerboard ? 2 : 1), width, this.axes.length);
    const factors = gridSpacing(field.grid).map((spacing) => spacing * Math.sqrt(Math.PI) * width);
    this.bounds = factors.map((_, axis) => product(factors.slice(axis + 1)));
  }

  /**
   * Yields the Gaussians with |psi|^2 >= threshold as records (q, k, weight), a few at a time.
   * `wanted` picks among the pairs (q, k) of the first axis, by q and by k's step.
   */
  *records(threshold: number, wanted?: (q: number, k: number) => boolean): Generator<number[]> {
    const [axis] = this.axes;
    for (let centre = 0; centre < axis.centres.length; centre++) {
      for (const { mode, row } of this.rows(this.field.values, 0, centre, threshold)) {
        if (wanted && !wanted(axis.centres[centre], axis.wavenumber(mode))) continue;
        const out: number[] = [];
        if (this.axes.length === 1) this.emit([centre], [mode], row[0], row[1], out);
        else this.descend(row, [centre], [mode], threshold, out);
        yield out;
      }
    }
  }

  private rows(
    block: ComplexArray,
    axis: number,
    centre: number,
    threshold: number,
  ): { mode: number; row: ComplexArray }[] {
    const rows: { mode: number; row: ComplexArray }[] = [];
    const length = block.length / this.field.grid.points[axis];
    this.axes[axis].transform(block, centre, threshold / this.bounds[axis], (mode, memory, at) =>
      rows.push({ mode, row: memory.slice(at, at + length) }),
    );
    return rows;
  }

  private descend(
    block: ComplexArray,
    centres: readonly number[],
    modes: readonly number[],
    threshold: number,
    out: number[],
  ): void {
    const axis = centres.length;
    const [ownCentres, ownModes] = [
      [...centres, 0],
      [...modes, 0],
    ];
    const keep = (mode: number, memory: Float64Array, at: number): void => {
      ownModes[axis] = mode;
      this.emit(ownCentres, ownModes, memory[at], memory[at + 1], out);
    };
    for (let centre = 0; centre < this.axes[axis].centres.length; centre++) {
      ownCentres[axis] = centre;
      if (axis === this.axes.length - 1) this.axes[axis].transform(block, centre, threshold, keep);
      else
        for (const { mode, row } of this.rows(block, axis, centre, threshold))
          this.descend(row, ownCentres, [...modes, mode], threshold, out);
    }
  }

  private emit(centres: readonly number[], modes: readonly number[], re: number, im: number, out: number[]): void {
    const { axes } = this;
    let parity = 0;
    for (let a = 0; a < axes.length; a++) parity += centres[a] + axes[a].orders[modes[a]];
    if (this.lattice.checkerboard && parity % 2 !== 0) return;
    let phase = 0;
    for (let a = 0; a < axes.length; a++) out.push(axes[a].centres[centres[a]]);
    for (let a = 0; a < axes.length; a++) {
      const k = axes[a].wavenumber(modes[a]);
      out.push(k);
      phase += k * (axes[a].centres[centres[a]] - axes[a].origin);
    }
    const [cosine, sine] = [this.cell * Math.cos(phase), this.cell * Math.sin(phase)];
    out.push(re * cosine - im * sine, re * sine + im * cosine);
  }
}
