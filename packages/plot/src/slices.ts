// Lines and planes through values on a grid.
import { type Boundary, brief, type Grid, gridAxis, product } from '@frozenwave/core';
import type { Axis, Image, Panel, Range, Series } from './types.js';

export interface Layout {
  readonly grid: Grid;
  readonly axisNames: readonly string[];
  readonly boundaries?: readonly Boundary[];
}

/** The points of a grid that share `index` along all but the `axes`. */
export interface Slice {
  readonly axes: readonly number[];
  readonly index: readonly number[];
}

/** One line or plane if the grid is no more than that, and otherwise three planes through the point `index`. */
export function slicesOf({ points }: Grid, index: readonly number[]): Slice[] {
  const free = points.flatMap((count, axis) => (count > 1 ? [axis] : []));
  if (free.length < 3) return [{ axes: free.length > 0 ? free : [0], index }];
  return [2, 1, 0].map((fixed) => ({ axes: free.filter((axis) => axis !== fixed), index }));
}

export function gridIndex({ points }: Grid, flat: number): number[] {
  return points.map((count, axis) => Math.floor(flat / product(points.slice(axis + 1))) % count);
}

/** `read` at the flat index of each point of the slice. */
export function sliceValues({ points }: Grid, { axes, index }: Slice, read: (flat: number) => number): Float64Array {
  const strides = points.map((_, axis) => product(points.slice(axis + 1)));
  const first = index.reduce((sum, at, axis) => sum + (axes.includes(axis) ? 0 : at * strides[axis]), 0);
  const [across, down = 1] = axes.map((axis) => points[axis]);
  const [stepAcross, stepDown = 0] = axes.map((axis) => strides[axis]);
  const values = new Float64Array(across * down);
  for (let i = 0; i < across; i++)
    for (let j = 0; j < down; j++) values[i * down + j] = read(first + i * stepAcross + j * stepDown);
  return values;
}

/** The title, with the place of the slice: `t = 1, z = 0.5`. */
export function sliceTitle({ grid, axisNames }: Layout, { axes, index }: Slice, title?: string): string | undefined {
  const fixed = axisNames.flatMap((name, axis) =>
    axes.includes(axis) ? [] : [`${name} = ${brief(Number(gridAxis(grid, axis)[index[axis]].toFixed(12)))}`],
  );
  return [...(title ? [title] : []), ...fixed].join(', ') || undefined;
}

/** z is a depth. */
export function verticalAxis(name: string): Axis {
  return { label: name, reversed: name === 'z' };
}

const PLANE_STYLES = {
  free: { label: 'free surface', colour: '#009e73', style: 'dashed' },
  rigid: { label: 'rigid wall', colour: '#8c510a', style: 'line' },
} as const;

/** The planes that cut a slice within its grid, as lines. With one axis, they span the range `upright`. */
export function boundarySeries({ grid, boundaries = [] }: Layout, { axes }: Slice, upright: Range = [0, 1]): Series[] {
  const shown = boundaries.filter(
    ({ axis, at }) => axes.includes(axis) && at >= grid.min[axis] && at <= grid.max[axis],
  );
  return (['free', 'rigid'] as const).flatMap((kind) => {
    const planes = shown.filter(({ type }) => type === kind);
    const ends = (along?: number): number[] =>
      planes.flatMap(({ axis, at }) => [
        ...(along === undefined ? upright : along === axis ? [at, at] : [grid.min[along], grid.max[along]]),
        NaN,
      ]);
    return planes.length > 0 ? [{ x: ends(axes[0]), y: ends(axes[1]), ...PLANE_STYLES[kind] }] : [];
  });
}

export function planePanel(
  layout: Layout,
  slice: Slice,
  image: Omit<Image, 'shape' | 'extent'>,
  title?: string,
): Panel {
  const { grid, axisNames } = layout;
  const along = <T>(list: readonly T[]): T[] => slice.axes.map((axis) => list[axis]);
  const [across, down] = along(axisNames);
  return {
    title: sliceTitle(layout, slice, title),
    x: { label: across },
    y: verticalAxis(down),
    image: { ...image, shape: along(grid.points), extent: { min: along(grid.min), max: along(grid.max) } },
    ...(layout.boundaries && { series: boundarySeries(layout, slice) }),
    equalAspect: true,
  };
}
