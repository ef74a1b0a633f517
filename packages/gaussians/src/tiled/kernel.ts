import { WasmKernel } from '@frozenwave/core';
import { float32, float64 } from '../generated/tiles.js';

/** See assembly/parts/. */
interface Exports {
  addGaussians(dimension: number, records: number, count: number, axes: number, box: number): void;
  tabulate(table: number, half: number, step: number, carrier: number, x: number, dx: number): void;
  fold(source: number, pitch: number, half: number, blocks: number, folded: number): void;
  evaluate(folded: number, half: number, blocks: number, table: number, target: number): void;
  copyStrided(source: number, sourceStride: number, target: number, targetStride: number, count: number): void;
  partition(dimension: number, records: number, count: number, column: number, pivot: number): number;
  measure(dimension: number, records: number, count: number, out: number): number;
}

/** The bytes of a real number. */
export type Precision = 4 | 8;
export type Samples = Float32Array | Float64Array;

/** The kernels work on this many bytes at a time, and may touch as many past the end of an array. */
export const BLOCK_BYTES = 32;

/** A record for the kernels: (Q - the grid's corner) / width and K width for each axis, the weight, the radius twice. */
export function packedLength(dimension: number): number {
  return 2 * dimension + 4;
}

export class TileKernel extends WasmKernel<Exports> {
  constructor(readonly precision: Precision) {
    super(precision === 4 ? float32 : float64);
  }

  /** The memory, in the working precision. */
  get reals(): Samples {
    return this.precision === 4 ? this.f32 : this.f64;
  }
}

const kernels: Partial<Record<Precision, TileKernel>> = {};

/** This thread's kernel, with its memory freed. Runs share it, so nothing in it survives an `await`. */
export function freshKernel(precision: Precision): TileKernel {
  const kernel = (kernels[precision] ??= new TileKernel(precision));
  kernel.reset();
  return kernel;
}
