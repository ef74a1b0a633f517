import {
  type Box,
  boxSides,
  depthInside,
  evaluateAt,
  type Grid,
  gridPoints,
  growBox,
  hull,
  type Points,
  type Problem,
} from '@frozenwave/core';
import type { RayPath } from '@frozenwave/rays';
import { rangeOf, widened } from './scale.js';
import { boundarySeries, type Layout, planePanel, type Slice, slicesOf, sliceValues } from './slices.js';
import type { Figure, Panel, Series } from './types.js';

/** Samples of the medium along each axis, in 1, 2 and 3 dimensions. */
const SAMPLES = [400, 300, 61];

const along = ({ count, coordinates }: Points, axis: number): Float64Array =>
  coordinates.subarray(axis * count, (axis + 1) * count);

/** The box round the points, or none if there are no points. */
function boxesAround(lists: readonly Points[], dimension: number): Box[] {
  const ranges = Array.from({ length: dimension }, (_, axis) => rangeOf(lists.map((points) => along(points, axis))));
  if (!ranges.every((range) => range !== undefined)) return [];
  return [{ min: ranges.map(([low]) => low), max: ranges.map(([, high]) => high) }];
}

function grownByShare({ min, max }: Box, share: number): Box {
  const ranges = min.map((low, axis) => widened([low, max[axis]], share));
  return { min: ranges.map(([low]) => low), max: ranges.map(([, high]) => high) };
}

function clamped(box: Box, { min, max }: Box): Box {
  const inside = (value: number, axis: number): number => Math.min(max[axis], Math.max(min[axis], value));
  return { min: box.min.map(inside), max: box.max.map(inside) };
}

/** Everything that the problem places, and the rays as far as they stay in its models and near its grid. */
export function problemView(problem: Problem, paths: readonly RayPath[] = []): Box {
  const { dimension, grid, initial, sources, receivers, medium } = problem;
  const placed = hull([
    ...[grid, initial?.support].filter((part) => part !== undefined),
    ...sources.map(({ at }) => ({ min: at, max: at })),
    ...boxesAround(receivers ? [receivers.points] : [], dimension),
  ]);
  const models = Object.values(medium).flatMap(({ model }) => (model ? [model.extent] : []));
  const fences = grid?.points.every((count) => count > 1) ? [...models, grownByShare(placed, 0.15)] : models;
  const reach = boxesAround(
    paths.map(({ points }) => points),
    dimension,
  );
  const box = hull([placed, ...reach.map((rays) => fences.reduce(clamped, rays))]);
  const sides = boxSides(box);
  return grownByShare(sides.every((side) => side > 0) ? box : growBox(box, 0.1 * Math.max(...sides) || 1), 0.02);
}

/** The rays as one broken line, with the sources and the receivers. With no second axis, time takes its place. */
function overlay(problem: Problem, paths: readonly RayPath[], [across, down]: readonly number[]): Series[] {
  const { boundaries = [] } = problem;
  const stepsInside = ({ points }: RayPath): number =>
    boundaries.reduce((steps, plane) => {
      const exit = along(points, plane.axis).findIndex((x) => depthInside(plane, x) < 0);
      return exit < 0 ? steps : Math.min(steps, exit + 1);
    }, points.count);
  const joined = (axis?: number): number[] =>
    paths.flatMap((path) => [
      ...Array.from(axis === undefined ? path.times : along(path.points, axis)).slice(0, stepsInside(path)),
      NaN,
    ]);
  const series: Series[] = [{ x: joined(across), y: joined(down), style: 'faint', colour: '#b2182b', label: 'rays' }];
  const { receivers, sources } = problem;
  if (receivers) {
    const y = down === undefined ? new Float64Array(receivers.points.count) : along(receivers.points, down);
    series.push({ x: along(receivers.points, across), y, style: 'points', colour: '#0072b2', label: 'receivers' });
  }
  if (sources.length > 0) {
    const [x, y] = [across, down].map((axis) => sources.map(({ at }) => at[axis] ?? 0));
    series.push({ x, y, style: 'points', colour: '#000', label: 'sources' });
  }
  return series;
}

/** Rays over the medium: against time in 1-D, and projected on three slices in 3-D. */
export function raysFigure(problem: Problem, paths: readonly RayPath[]): Figure {
  const { dimension, axisNames, medium, duration } = problem;
  const view = problemView(problem, paths);
  const grid: Grid = { ...view, points: view.min.map(() => SAMPLES[dimension - 1]) };
  const layout: Layout = { grid, axisNames, boundaries: problem.boundaries };
  const coefficients = Object.entries(medium);
  const [label, coefficient] = coefficients.find(([, { constant }]) => constant === undefined) ?? coefficients[0] ?? [];
  const values = coefficient ? evaluateAt(coefficient, gridPoints(grid)) : undefined;

  const panelOf = (slice: Slice): Panel => {
    const image = { values: sliceValues(grid, slice, (flat) => values?.[flat] ?? 0), label, palette: 'grey' as const };
    const series = [...overlay(problem, paths, slice.axes), ...boundarySeries(layout, slice, [0, duration])];
    if (dimension > 1) return { ...planePanel(layout, slice, image), series };
    const extent = { min: [view.min[0], duration], max: [view.max[0], duration] };
    const y = { label: 't', range: [0, duration] as const };
    return { x: { label: axisNames[0] }, y, image: { ...image, shape: [grid.points[0], 1], extent }, series };
  };
  return {
    panels: slicesOf(
      grid,
      grid.points.map((count) => Math.floor(count / 2)),
    ).map(panelOf),
  };
}
