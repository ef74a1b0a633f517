import { type Box, boxSides, growBox, hull, pointAt, type Points, type Problem } from '@frozenwave/core';
import { type RayOptions, type RayPath, traceRays } from '@frozenwave/rays';
import { arrangement } from './field.js';
import { alongAxis, checkPictureOptions, type PictureOptions, unitsOf } from './options.js';
import { rangeOf, widened } from './scale.js';
import { backdropsOf, planeMarks, stationMarks } from './scene.js';
import { type Layout, middleOf, planeAxes, type Slice, sliceAxis, slicesOf, sliceTitle, zoomed } from './slices.js';
import type { Figure, Panel, Series } from './types.js';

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
  const solid = sides.every((side) => side > 0) ? box : growBox(box, 0.1 * Math.max(...sides) || 1);
  // A plane is shown unless it is further off than the view is large.
  const longest = Math.max(...boxSides(solid));
  const planes = (problem.boundaries ?? []).flatMap(({ axis, at }) =>
    at > solid.min[axis] - longest && at < solid.max[axis] + longest
      ? [{ min: solid.min.with(axis, at), max: solid.max.with(axis, at) }]
      : [],
  );
  return grownByShare(hull([solid, ...planes]), 0.02);
}

/** In a system, a ray belongs to one kind of wave, such as P or S. */
type ModePath = RayPath & { readonly mode?: string };

/** The rays of each of a problem's kinds of wave. */
export function traceModes(problem: Problem, options?: RayOptions): ModePath[] {
  const { equation } = problem;
  const modes = [...new Set(equation.branches.map(({ polarisation }) => polarisation?.mode))];
  return modes.flatMap((mode) => {
    const branches = equation.branches.filter(({ polarisation }) => polarisation?.mode === mode);
    return traceRays({ ...problem, equation: { ...equation, branches } }, options).map((path) => ({ ...path, mode }));
  });
}

const RAY_COLOURS = ['#b2182b', '#2166ac', '#1b7837', '#762a83'];

/** Rays over the medium: against time in 1-D, and projected on three slices in 3-D. */
export function raysFigure(problem: Problem, paths: readonly ModePath[], options: PictureOptions = {}): Figure {
  const { dimension, axisNames, boundaries, duration, sources, receivers } = problem;
  const { zoom, size, dpi, medium = true } = options;
  checkPictureOptions({ axisNames }, { zoom, size, dpi });
  const view = problemView(problem, paths);
  const [min, max] = (['min', 'max'] as const).map((side, end) =>
    view[side].map((place, axis) => alongAxis(zoom, axisNames, axis)?.[end] ?? place),
  );
  const layout: Layout = { grid: { min, max, points: min.map(() => 3) }, axisNames };
  const [units, block] = [unitsOf(layout, options), zoomed(layout)];
  const backdrop = medium ? backdropsOf(problem, block, units) : undefined;
  const stations = Array.from({ length: receivers?.points.count ?? 0 }, (_, index) =>
    pointAt(receivers!.points, index),
  );

  const panelOf = (slice: Slice): Panel => {
    const rays = [...new Set(paths.map(({ mode }) => mode))].map((mode, index): Series => {
      const own = paths.filter((path) => path.mode === mode);
      const [x, y] = [0, 1].map((which) =>
        own.flatMap(({ times, points }) => [
          ...Array.from(which < dimension ? along(points, slice.axes[which]) : times),
          NaN,
        ]),
      );
      return {
        x,
        y,
        style: 'faint',
        colour: RAY_COLOURS[index % RAY_COLOURS.length],
        label: mode ? `${mode} rays` : 'rays',
      };
    });
    const planes = planeMarks(boundaries, slice, [0, duration]);
    const series = [
      ...rays,
      ...planes.series,
      ...stationMarks(
        sources.map(({ at }) => at),
        stations,
        slice,
      ),
    ];
    const axes =
      dimension > 1
        ? planeAxes(layout, slice, units)
        : {
            x: sliceAxis(layout, slice, 0, units),
            y: { label: 't', unit: units.time, range: zoom?.t ?? ([0, duration] as const) },
          };
    return {
      ...axes,
      title: sliceTitle(layout, slice, units),
      backdrop: backdrop?.(slice),
      areas: planes.areas,
      series,
    };
  };
  const panels = slicesOf(block, block, middleOf(block)).map(panelOf);
  return { panels, size, dpi, ...arrangement(block, panels.length) };
}
