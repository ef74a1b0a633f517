import { type PictureOptions, unitsOf } from './options.js';
import { rangeOf, widened } from './scale.js';
import { planeMarks } from './scene.js';
import {
  type Layout,
  middleOf,
  planeAxes,
  sliceAxis,
  slicePlaces,
  sliceShape,
  slicesOf,
  sliceTitle,
  sliceValues,
  zoomed,
} from './slices.js';
import type { Panel } from './types.js';
import { coefficientUnit } from './units.js';

/** A coefficient on a grid: a curve, which for z runs downward, an image, or three slices through the middle. */
export function modelPanels(
  values: ArrayLike<number>,
  layout: Layout,
  label: string,
  options: PictureOptions = {},
): Panel[] {
  const { grid, axisNames, boundaries } = layout;
  const [units, block] = [unitsOf(layout, options), zoomed(layout)];
  const range = rangeOf([values]) ?? [0, 0];
  const quantity = { label, unit: coefficientUnit(label, units) };
  return slicesOf(grid, block, middleOf(block)).map((slice): Panel => {
    const upright = widened(range, 0.05);
    const marks = { title: sliceTitle(layout, slice, units), ...planeMarks(boundaries, slice, upright) };
    const [places, samples] = [slicePlaces(slice), sliceValues(grid, slice, (flat) => values[flat])];
    if (slice.axes.length === 2)
      return {
        ...marks,
        ...planeAxes(layout, slice, units),
        image: { values: samples, ...sliceShape(slice), ...quantity, palette: 'medium', range },
      };
    if (axisNames[slice.axes[0]] === 'z')
      return {
        title: marks.title,
        x: quantity,
        y: sliceAxis(layout, slice, 0, units, true),
        series: [{ x: samples, y: places }],
      };
    const series = [{ x: places, y: samples }, ...marks.series];
    return { ...marks, x: sliceAxis(layout, slice, 0, units), y: { ...quantity, range: upright }, series };
  });
}
