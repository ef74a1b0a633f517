import { defineTask, product } from '@frozenwave/core';
import { BLOCK_BYTES, packedLength, type Precision, type Samples, type TileKernel, withKernel } from './kernel.js';
import type { TileAxis } from './layout.js';

/** Some or all of a tile's Gaussians. */
export interface Piece {
  readonly axes: readonly TileAxis[];
  readonly records: Float64Array;
  readonly precision: Precision;
}

/** The size of `Axis` in assembly/parts/sample.ts. */
const AXIS_BYTES = 64;
const UNUSED_AXIS: TileAxis = { first: 0, points: 1, origin: 0, step: 1, size: 1 };
/** Calls are short, so that the engine can swap in optimised code between them. */
const GAUSSIANS_IN_A_CALL = 256;

function samplePiece({ memory, exports, reals }: TileKernel, { axes, records, precision }: Piece): Samples {
  const dimension = axes.length;
  const table = memory.allocate(3 * AXIS_BYTES);
  [UNUSED_AXIS, UNUSED_AXIS, ...axes].slice(-3).forEach(({ origin, step, middle = NaN, size }, slot) => {
    const factor = memory.allocate(2 * precision * size + BLOCK_BYTES);
    const address = table + slot * AXIS_BYTES;
    memory.f64.set([origin, step, middle], address / 8);
    memory.i32.set([size, factor], address / 4 + 6);
  });
  const length = 2 * product(axes.map(({ size }) => size));
  const box = memory.allocate(length * precision + BLOCK_BYTES);
  const perCall = GAUSSIANS_IN_A_CALL * packedLength(dimension);
  const input = memory.allocate(8 * perCall);
  const start = box / precision;
  reals().fill(0, start, start + length + BLOCK_BYTES / precision);
  for (let at = 0; at < records.length; at += perCall) {
    const some = records.subarray(at, at + perCall);
    memory.f64.set(some, input / 8);
    exports.addGaussians(dimension, input, some.length / packedLength(dimension), table, box);
  }
  return reals().slice(start, start + length);
}

/** For each piece, the sum of its Gaussians at its tile's samples, in C order. */
export const sampleTask = defineTask<readonly Piece[], Samples[]>({
  name: 'gaussians.sample',
  module: import.meta.url,
  run: (pieces) => pieces.map((piece) => withKernel(piece.precision, (kernel) => samplePiece(kernel, piece))),
  transfer: (boxes) => boxes.map(({ buffer }) => buffer as ArrayBuffer),
});
