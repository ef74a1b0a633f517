// What stands round a wave in a picture of space: the medium, the planes, the sources and the receivers.
import {
  type Boundary,
  depthInside,
  evaluateAt,
  type Grid,
  gridPoints,
  type Problem,
  type SmoothFunction,
  type Units,
} from '@frozenwave/core';
import { rangeOf } from './scale.js';
import { freeAxes, type Slice, sliceShape } from './slices.js';
import type { Area, Backdrop, Panel, Range, Series } from './types.js';
import { coefficientUnit } from './units.js';

/** Samples of the medium along each axis of a line, a plane and a volume. */
const SAMPLES = [600, 400, 41];

const PLANE_STYLES = {
  free: { label: 'free surface', colour: '#007a5a', style: 'dashed', beyond: '#eaf5fb' },
  rigid: { label: 'rigid wall', colour: '#3d2b10', style: 'line', beyond: '#e9dfcf' },
} as const;

/** The planes that cut a slice, as lines, and the space beyond them. With one axis, they span the range `upright`. */
export function planeMarks(
  boundaries: readonly Boundary[] = [],
  { axes, min, max }: Slice,
  upright: Range = [0, 1],
): { series: Series[]; areas: Area[] } {
  const shown = boundaries.filter(({ axis, at }) => axes.includes(axis) && at >= min[axis] && at <= max[axis]);
  const span = (which: number): Range => (which < axes.length ? [min[axes[which]], max[axes[which]]] : upright);
  const series = (['free', 'rigid'] as const).flatMap((kind): Series[] => {
    const planes = shown.filter(({ type }) => type === kind);
    const [x, y] = [0, 1].map((which) =>
      planes.flatMap(({ axis, at }) => [...(axes[which] === axis ? [at, at] : span(which)), NaN]),
    );
    const { label, colour, style } = PLANE_STYLES[kind];
    return planes.length > 0 ? [{ x, y, label, colour, style }] : [];
  });
  const areas = shown.map(({ axis, at, side, type }): Area => {
    const [[left, right], [low, high]] = [0, 1].map((which) =>
      axes[which] === axis ? [at, { min, max }[side][axis]] : span(which),
    );
    return { x: [left, right, right, left], y: [low, low, high, high], colour: PLANE_STYLES[type].beyond };
  });
  return { series, areas };
}

type Places = readonly (readonly number[])[];

/** Those that the slice spans, projected on it. On a line they lie at the height `level`. */
export function stationMarks(sources: Places, receivers: Places, { axes, min, max }: Slice, level = 0): Series[] {
  const kinds = [
    [receivers, { label: 'receivers', marker: 'triangle', colour: '#009e73' }],
    [sources, { label: sources.length > 1 ? 'sources' : 'source', marker: 'star', colour: '#000' }],
  ] as const;
  return kinds.flatMap(([places, style]): Series[] => {
    const shown = places.filter((at) => axes.every((axis) => at[axis] >= min[axis] && at[axis] <= max[axis]));
    const [x, y] = [0, 1].map((which) => shown.map((at) => (which < axes.length ? at[axes[which]] : level)));
    return shown.length > 0 ? [{ x, y, style: 'points', ...style }] : [];
  });
}

/** A coefficient on a grid. Beyond a plane, where it means nothing and may be undefined, it keeps its value on the plane. */
export function sampleWithin(
  coefficient: SmoothFunction,
  grid: Grid,
  boundaries: readonly Boundary[] = [],
): Float64Array {
  const { coordinates, count } = gridPoints(grid);
  for (const plane of boundaries)
    for (let at = plane.axis * count; at < (plane.axis + 1) * count; at++)
      if (depthInside(plane, coordinates[at]) < 0) coordinates[at] = plane.at;
  return evaluateAt(coefficient, { coordinates, count });
}

/** The first coefficient that varies in the region, as a backdrop for any slice of it. Most of the region stays light. */
export function backdropsOf(
  { medium, boundaries }: Problem,
  region: Grid,
  units: Units,
): (slice: Slice) => Panel['backdrop'] {
  for (const [label, coefficient] of Object.entries(medium).filter(([, { constant }]) => constant === undefined)) {
    const sample = ({ min, max, points }: Grid): Grid & { values: Float64Array } => {
      const count = SAMPLES[freeAxes({ min, max, points }).length - 1];
      const grid = { min, max, points: points.map((along) => (along > 1 ? count : 1)) };
      return { ...grid, values: sampleWithin(coefficient, grid, boundaries) };
    };
    const whole = sample(region);
    const [low, high] = rangeOf([whole.values]) ?? [0, 0];
    if (!(high - low > 1e-9 * Math.abs(high))) continue;
    const lean = whole.values.reduce((sum, value) => sum + (Math.sign(value - (low + high) / 2) || 0), 0);
    // A gradient leans neither way, and gets darker as it rises.
    const range: Range = lean > 0.1 * whole.values.length ? [high, low] : [low, high];
    const made = new Map<string, Backdrop>();
    return (slice) => {
      const key = JSON.stringify(slice);
      if (made.has(key)) return made.get(key);
      const { values, points } = freeAxes(region).length < 3 ? whole : sample(slice);
      const { shape, extent } = sliceShape({ ...slice, points });
      const line = { shape: [shape[0], 1], extent: { min: [extent.min[0], 0], max: [extent.max[0], 0] } };
      const backdrop = {
        values,
        shape,
        extent,
        ...(shape.length === 1 && line),
        range,
        label,
        unit: coefficientUnit(label, units),
      };
      return made.set(key, backdrop).get(key);
    };
  }
  return () => undefined;
}
