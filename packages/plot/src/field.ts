import { gridAxis, InputError, type NumberArray, product, type RunRecord, type Snapshot } from '@frozenwave/core';
import { rangeOf } from './scale.js';
import {
  boundarySeries,
  gridIndex,
  type Layout,
  planePanel,
  type Slice,
  slicesOf,
  sliceTitle,
  sliceValues,
} from './slices.js';
import type { Figure, Panel, Range, Series } from './types.js';

export interface FieldStyle {
  readonly title?: string;
  /** The field's name; `u` by default. */
  readonly label?: string;
  readonly range?: Range;
  /** By default a real field is drawn as it is, and a complex one by its modulus, on a line with its real part. */
  readonly part?: 'real' | 'modulus';
  /** The grid point through which a 3-D field is sliced; its peak by default. */
  readonly through?: readonly number[];
}

type Part = NonNullable<FieldStyle['part']>;

/** Reads one part of the value at a flat index. */
export function partReader({ values, complex }: NumberArray, part: Part): (flat: number) => number {
  if (part === 'real') return complex ? (flat) => values[2 * flat] : (flat) => values[flat];
  return complex
    ? (flat) => Math.sqrt(values[2 * flat] ** 2 + values[2 * flat + 1] ** 2)
    : (flat) => Math.abs(values[flat]);
}

export function partLabel(label: string, { complex }: NumberArray, part: Part): string {
  return part === 'modulus' ? `|${label}|` : complex ? `Re ${label}` : label;
}

function peakOf(field: NumberArray): number {
  const modulus = partReader(field, 'modulus');
  let [peak, highest] = [0, 0];
  for (let flat = 0, size = product(field.shape); flat < size; flat++)
    if (modulus(flat) > highest) [peak, highest] = [flat, modulus(flat)];
  return peak;
}

function linePanel(field: NumberArray, layout: Layout, slice: Slice, style: FieldStyle): Panel {
  const { label = 'u' } = style;
  const parts: Part[] = style.part ? [style.part] : field.complex ? ['real', 'modulus'] : ['real'];
  const series = parts.map((part): Series => ({
    x: gridAxis(layout.grid, slice.axes[0]),
    y: sliceValues(layout.grid, slice, partReader(field, part)),
    label: parts.length > 1 ? partLabel(label, field, part) : undefined,
  }));
  return {
    title: sliceTitle(layout, slice, style.title),
    x: { label: layout.axisNames[slice.axes[0]] },
    y: { label: parts.length > 1 ? label : partLabel(label, field, parts[0]), range: style.range },
    series: [...series, ...boundarySeries(layout, slice, style.range ?? rangeOf(series.map(({ y }) => y)))],
  };
}

/** A line in 1-D, an image in 2-D, and three slices in 3-D. */
export function fieldPanels(field: NumberArray, layout: Layout, style: FieldStyle = {}): Panel[] {
  const { grid } = layout;
  const { label = 'u', range, part = field.complex ? 'modulus' : 'real' } = style;
  const peak = peakOf(field);
  const height = partReader(field, 'modulus')(peak) || 1;
  return slicesOf(grid, style.through ?? gridIndex(grid, peak)).map((slice) => {
    if (slice.axes.length === 1) return linePanel(field, layout, slice, style);
    const image = {
      values: sliceValues(grid, slice, partReader(field, part)),
      label: partLabel(label, field, part),
      palette: part === 'real' ? ('diverging' as const) : ('magnitude' as const),
      range: range ?? ([part === 'real' ? -height : 0, height] as const),
    };
    return planePanel(layout, slice, image, style.title);
  });
}

const freeAxes = (points: readonly number[]): number => points.filter((count) => count > 1).length;

/** At most `room` indices below `length`, evenly spread, and ending with the last. */
export function evenlyChosen(length: number, room: number): number[] {
  const count = Math.min(length, room);
  return Array.from({ length: count }, (_, index) => Math.round((length - 1) * (count > 1 ? index / (count - 1) : 1)));
}

/** The indices of the snapshots that fit in one figure, and in memory: evenly spread, and ending with the last. */
export function snapshotsToDraw({ times, grid }: Pick<RunRecord, 'times' | 'grid'>): number[] {
  const points = grid?.points ?? [];
  const room = Math.min(freeAxes(points) === 3 ? 3 : 6, Math.ceil(2 ** 25 / product(points)));
  return evenlyChosen(times.length, room);
}

/** Panels for each of the snapshots. A lone complex image gets its real part beside it. */
export function fieldFigure(
  snapshots: readonly Snapshot[],
  { grid, axisNames, boundaries, shots }: Pick<RunRecord, 'grid' | 'boundaries' | 'axisNames' | 'shots'>,
): Figure {
  if (!grid || snapshots.length === 0) throw new InputError('times', 'there is no snapshot to draw. Ask for one.');
  const dimension = freeAxes(grid.points);
  const paired = dimension === 2 && snapshots.length === 1 && snapshots[0].complex;
  const parts = paired ? (['real', 'modulus'] as const) : [undefined];
  const titleOf = ({ time, shot = 0 }: Snapshot): string =>
    `${shots ? `shot ${shots[shot].index + 1}, ` : ''}t = ${Number(time.toPrecision(6))}`;
  const panels = snapshots.flatMap((snapshot) =>
    parts.flatMap((part) => fieldPanels(snapshot, { grid, axisNames, boundaries }, { title: titleOf(snapshot), part })),
  );
  if (dimension > 1) return { panels };
  return {
    panels,
    columns: panels.length > 3 ? 2 : 1,
    panelWidth: panels.length > 3 ? 480 : 720,
    panelHeight: panels.length > 1 ? 190 : 340,
  };
}
