import type { Points } from '@frozenwave/core';

/** The most points that go to a kernel at once, which bounds its memory and keeps the work in cache. */
export const BATCH = 1024;

/** Evaluates a long list of points a batch at a time. `evaluate` writes `rows` rows, and reads `arity`. */
export function inBatches(
  { count, coordinates }: Points,
  arity: number,
  rows: number,
  out: Float64Array,
  evaluate: (points: Points, out: Float64Array) => void,
): void {
  const part = new Float64Array(arity * BATCH);
  const values = new Float64Array(rows * BATCH);
  for (let first = 0; first < count; first += BATCH) {
    const size = Math.min(BATCH, count - first);
    for (let axis = 0, at = first; axis < arity; axis++, at += count)
      part.set(coordinates.subarray(at, at + size), axis * size);
    evaluate({ count: size, coordinates: part.subarray(0, arity * size) }, values);
    for (let row = 0; row < rows; row++) out.set(values.subarray(row * size, (row + 1) * size), row * count + first);
  }
}

/** The first `length` numbers, without a copy. */
export function head(values: Float64Array, length: number): Float64Array {
  return values.length === length ? values : values.subarray(0, length);
}
