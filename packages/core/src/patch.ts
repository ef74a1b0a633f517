import type { ComplexArray } from './contracts/initial-data.js';
import type { Grid } from './geometry.js';

/** Values on a part of a grid, which starts at the indices `offset`. */
export interface Patch {
  readonly grid: Grid;
  readonly offset: readonly number[];
  readonly values: ComplexArray;
}

/** Adds a patch to the values on the whole grid, which has this shape. */
export function addPatch({ grid, offset, values }: Patch, shape: readonly number[], out: ComplexArray): void {
  const last = shape.length - 1;
  const run = 2 * grid.points[last];
  for (let from = 0; from < values.length; from += run) {
    let [to, stride, rest] = [2 * offset[last], 2 * shape[last], from / run];
    for (let axis = last - 1; axis >= 0; axis--) {
      to += stride * (offset[axis] + (rest % grid.points[axis]));
      rest = Math.floor(rest / grid.points[axis]);
      stride *= shape[axis];
    }
    for (let i = 0; i < run; i++) out[to + i] += values[from + i];
  }
}
