import { gridAxis } from '@frozenwave/core';
import { rangeOf } from './scale.js';
import { type Layout, planePanel, slicesOf, sliceTitle, sliceValues, verticalAxis } from './slices.js';
import type { Panel } from './types.js';

/** A coefficient on a grid: a curve, which for z runs downward, an image, or three slices through the middle. */
export function modelPanels(values: ArrayLike<number>, layout: Layout, label: string): Panel[] {
  const { grid, axisNames } = layout;
  const middle = grid.points.map((count) => Math.floor(count / 2));
  const range = rangeOf([values]);
  return slicesOf(grid, middle).map((slice) => {
    const samples = sliceValues(grid, slice, (flat) => values[flat]);
    if (slice.axes.length === 2) return planePanel(layout, slice, { values: samples, label, palette: 'medium', range });
    const [title, name, places] = [sliceTitle(layout, slice), axisNames[slice.axes[0]], gridAxis(grid, slice.axes[0])];
    return name === 'z'
      ? { title, x: { label }, y: verticalAxis(name), series: [{ x: samples, y: places }] }
      : { title, x: { label: name }, y: { label }, series: [{ x: places, y: samples }] };
  });
}
