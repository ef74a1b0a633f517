// Lines and planes through values on a grid.
import { type Grid, gridAxis, gridSpacing, product, type Units } from '@frozenwave/core';
import { alongAxis, type PictureLayout, type PictureOptions } from './options.js';
import type { Axis, Image, Panel } from './types.js';
import { showValue } from './units.js';

export interface Layout extends PictureLayout {
  readonly grid: Grid;
}

/** A block of a grid's points: itself a grid, whose first point has the index `first` in the whole. */
export interface Block extends Grid {
  readonly first: readonly number[];
}

/** A block with one point along all but the `axes`. */
export interface Slice extends Block {
  readonly axes: readonly number[];
}

export const stridesOf = ({ points }: Grid): number[] => points.map((_, axis) => product(points.slice(axis + 1)));
export const freeAxes = ({ points }: Grid): number[] => points.flatMap((count, axis) => (count > 1 ? [axis] : []));

function blockOf(grid: Grid, first: readonly number[], last: readonly number[]): Block {
  const place = (index: number, axis: number): number =>
    index === grid.points[axis] - 1 ? grid.max[axis] : grid.min[axis] + index * gridSpacing(grid)[axis];
  return { first, min: first.map(place), max: last.map(place), points: last.map((end, axis) => end - first[axis] + 1) };
}

/** The index of a coordinate along an axis, as a fraction, and within the grid. */
export function indexAlong(grid: Grid, axis: number, coordinate: number): number {
  return Math.max(0, Math.min(grid.points[axis] - 1, (coordinate - grid.min[axis]) / gridSpacing(grid)[axis] || 0));
}

/** The least block that covers the ranges of `zoom`. */
export function zoomed({ grid, axisNames }: Layout, zoom?: PictureOptions['zoom']): Block {
  const ends = grid.points.map((count, axis) => {
    const [low, high] = (alongAxis(zoom, axisNames, axis) ?? [-Infinity, Infinity]).map((end) =>
      indexAlong(grid, axis, end),
    );
    const first = Math.max(0, Math.min(count - 2, Math.floor(low + 1e-9)));
    return [first, Math.min(count - 1, Math.max(first + 1, Math.ceil(high - 1e-9)))];
  });
  return blockOf(
    grid,
    ends.map(([first]) => first),
    ends.map(([, last]) => last),
  );
}

/** One line or plane if the block is no more than that, and otherwise three planes through the grid's point `index`. */
export function slicesOf(grid: Grid, block: Block, index: readonly number[]): Slice[] {
  const free = freeAxes(block);
  if (free.length < 3) return [{ ...block, axes: free.length > 0 ? free : [0] }];
  const last = block.first.map((first, axis) => first + block.points[axis] - 1);
  return [2, 1, 0].map((fixed) => ({
    ...blockOf(grid, block.first.with(fixed, index[fixed]), last.with(fixed, index[fixed])),
    axes: free.filter((axis) => axis !== fixed),
  }));
}

export const middleOf = ({ first, points }: Block): number[] => first.map((index, axis) => index + (points[axis] >> 1));

/** Calls `visit` with the flat index in the grid of each point of the block, in C order. */
export function forEachPoint(grid: Grid, { first, points }: Block, visit: (flat: number) => void): void {
  const strides = stridesOf(grid);
  const start = first.reduce((sum, index, axis) => sum + index * strides[axis], 0);
  const [[a, b = 1, c = 1], [stepA, stepB = 0, stepC = 0]] = [points, strides];
  for (let i = 0; i < a; i++)
    for (let j = 0; j < b; j++) for (let k = 0; k < c; k++) visit(start + i * stepA + j * stepB + k * stepC);
}

export function sliceValues(grid: Grid, slice: Block, read: (flat: number) => number): Float64Array {
  const values = new Float64Array(product(slice.points));
  let at = 0;
  forEachPoint(grid, slice, (flat) => (values[at++] = read(flat)));
  return values;
}

export function sliceShape({ axes, points, min, max }: Slice): Pick<Image, 'shape' | 'extent'> {
  const along = (list: readonly number[]): number[] => axes.map((axis) => list[axis]);
  return { shape: along(points), extent: { min: along(min), max: along(max) } };
}

export const slicePlaces = (slice: Slice): Float64Array => gridAxis(slice, slice.axes[0]);

export const joinTitles = (...parts: (string | undefined)[]): string | undefined =>
  parts.filter(Boolean).join(', ') || undefined;

/** The place of the slice, `z = 0.5`, if it leaves an axis out. */
export function sliceTitle({ grid, axisNames }: Layout, { axes, min }: Slice, { length }: Units): string | undefined {
  const rounded = (axis: number): number =>
    Math.abs(min[axis]) < 1e-9 * gridSpacing(grid)[axis] ? 0 : Number(min[axis].toPrecision(4));
  return joinTitles(
    ...axisNames.map((name, axis) => (axes.includes(axis) ? '' : `${name} = ${showValue(rounded(axis), length)}`)),
  );
}

/** Axis number `which` of a slice. Upright, z is a depth. */
export function sliceAxis(
  { axisNames }: Layout,
  slice: Slice,
  which: number,
  units: Units,
  upright = which === 1,
): Axis {
  const axis = slice.axes[which];
  const label = axisNames[axis];
  return { label, unit: units.length, range: [slice.min[axis], slice.max[axis]], reversed: upright && label === 'z' };
}

export function planeAxes(layout: Layout, slice: Slice, units: Units): Panel {
  return { x: sliceAxis(layout, slice, 0, units), y: sliceAxis(layout, slice, 1, units), equalAspect: true };
}
