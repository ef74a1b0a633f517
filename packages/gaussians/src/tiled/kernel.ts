import { type WasmMemory, wasmMemory } from '@frozenwave/core';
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

export interface TileKernel {
  readonly memory: WasmMemory;
  readonly exports: Exports;
  readonly precision: Precision;
  /** The memory, in the working precision. */
  readonly reals: () => Samples;
}

/** Runs `work` with the kernel, in a scope of this thread's memory. */
export function withKernel<T>(precision: Precision, work: (kernel: TileKernel) => T): T {
  const memory = wasmMemory();
  const exports = memory.kernel<Exports>(precision === 4 ? float32 : float64);
  return memory.scoped(() =>
    work({ memory, exports, precision, reals: () => (precision === 4 ? memory.f32 : memory.f64) }),
  );
}
