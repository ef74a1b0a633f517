// With planes, the field at a point is the sum of the unfolded wave at all its mirror images, each with its sign.
import type { AxisImage, AxisMirror, Box, Points } from '@frozenwave/core';
import { type GaussianSum, recordLength } from '@frozenwave/gaussians';

/** Keys of up to three axes stay exact. */
const CELLS_AN_AXIS = 2 ** 17;

/** The map from the interior to one cell: a part for each axis that has planes. */
export interface CellImage {
  readonly axes: readonly (AxisImage & { readonly axis: number })[];
  readonly sign: number;
}

/** Finds the cells in which the image of `target` meets a box, and gives the same object for the same cell. */
export class CellSearch {
  readonly mostCells: number;
  private readonly openAxes: readonly number[];
  private readonly images = new Map<number, CellImage>();
  private readonly cells: number[] = [];

  constructor(
    private readonly mirrors: readonly AxisMirror[],
    private readonly target: Box,
  ) {
    this.mostCells = mirrors.reduce((most, { low, high }) => (high - low < Infinity ? Infinity : 2 * most), 1);
    this.openAxes = [...target.min.keys()].filter((axis) => mirrors.every((mirror) => mirror.axis !== axis));
  }

  visit(min: Float64Array, max: Float64Array, found: (image: CellImage) => void): void {
    for (const axis of this.openAxes)
      if (!(max[axis] >= this.target.min[axis] && min[axis] <= this.target.max[axis])) return;
    this.along(0, 0, min, max, found);
  }

  /** Goes on with the mirror `index`. `key` stands for the cells along those before it. */
  private along(
    index: number,
    key: number,
    min: Float64Array,
    max: Float64Array,
    found: (image: CellImage) => void,
  ): void {
    const { mirrors, target, cells, images } = this;
    if (index === mirrors.length) {
      if (!images.has(key)) {
        const axes = mirrors.map((mirror, i) => ({ ...mirror.imageIn(cells[i]), axis: mirror.axis }));
        images.set(key, { axes, sign: axes.reduce((total, { sign }) => total * sign, 1) });
      }
      return found(images.get(key)!);
    }
    const mirror = mirrors[index];
    const { axis } = mirror;
    if (!Number.isFinite(min[axis] + max[axis])) return;
    for (let cell = mirror.cellOf(min[axis]), last = mirror.cellOf(max[axis]); cell <= last; cell++) {
      const { flip, shift } = mirror.imageIn(cell);
      const low = shift + (flip > 0 ? target.min[axis] : -target.max[axis]);
      if (low > max[axis] || low + target.max[axis] - target.min[axis] < min[axis]) continue;
      cells[index] = cell;
      this.along(index + 1, key * CELLS_AN_AXIS + cell, min, max, found);
    }
  }
}

export function imagePoints({ axes }: CellImage, { count, coordinates }: Points): Points {
  const moved = coordinates.slice();
  for (const { axis, flip, shift } of axes)
    for (let at = axis * count; at < (axis + 1) * count; at++) moved[at] = flip * moved[at] + shift;
  return { count, coordinates: moved };
}

/** The images of the Gaussians that come within `reach` of `view`. */
export function withImages(sum: GaussianSum, mirrors: readonly AxisMirror[], view: Box, reach: number): GaussianSum {
  if (mirrors.length === 0) return sum;
  const { records, dimension: d } = sum;
  const [length, search] = [recordLength(d), new CellSearch(mirrors, view)];
  const [min, max] = [new Float64Array(d), new Float64Array(d)];
  let [out, filled, at] = [new Float64Array(records.length), 0, 0];
  const add = ({ axes, sign }: CellImage): void => {
    if (filled === out.length) {
      const longer = new Float64Array(2 * filled);
      longer.set(out);
      out = longer;
    }
    for (let i = 0; i < length; i++) out[filled + i] = i < 2 * d ? records[at + i] : sign * records[at + i];
    for (const { axis, flip, shift } of axes) {
      out[filled + axis] = flip * (out[filled + axis] - shift);
      out[filled + d + axis] *= flip;
    }
    filled += length;
  };
  for (; at < records.length; at += length) {
    for (let axis = 0; axis < d; axis++) {
      min[axis] = records[at + axis] - reach;
      max[axis] = records[at + axis] + reach;
    }
    search.visit(min, max, add);
  }
  return { ...sum, count: filled / length, records: out.subarray(0, filled) };
}
