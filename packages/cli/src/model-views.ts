// What `inspect` shows: a model file as it is read, or a problem's medium as the solver sees it.
import { basename } from 'node:path';
import { type Box, type Coefficient, evaluateAt, type Grid, gridPoints, type Problem, product } from '@frozenwave/core';
import { type ModelContext, readModelFile } from '@frozenwave/io';
import { FolderFiles } from '@frozenwave/node';
import { type Layout, problemView, rangeOf, sampleWithin } from '@frozenwave/plot';
import { warn } from './terminal.js';

/** Samples along each axis of a formula, and at most of a model, in 1, 2 and 3 dimensions. */
const SAMPLES = [2001, 801, 101];

/** The range of a model is sought at up to this many points to a cell along each axis, and about this many in all. */
const [RANGE_REFINEMENT, RANGE_POINTS] = [8, 2 ** 22];
const BATCH = 2 ** 16;

export interface ModelView extends Layout {
  readonly values: Float64Array;
  readonly facts: {
    readonly name: string;
    readonly format?: string;
    readonly columns?: readonly (string | number)[];
    readonly shape?: readonly number[];
    readonly spacing?: readonly number[];
    readonly smooth?: number;
    readonly extent?: Box;
    readonly range?: readonly number[];
  };
}

/** `options` are the keys that would stand beside `file` in a problem, and `place` is where in which problem. */
export async function viewFile(
  file: string,
  options: Readonly<Record<string, unknown>>,
  place: Pick<ModelContext, 'key' | 'dimension' | 'positive'>,
): Promise<ModelView> {
  const context = { ...place, warn: (_code: string, message: string) => warn(message) };
  const model = await readModelFile(new FolderFiles(), { ...options, file }, context);
  const { format, profile, columns, range, values } = model;
  // A profile has one sample along its other axes.
  const shown = (list: readonly number[]): readonly number[] => (profile ? list.slice(-1) : list);
  const [shape, spacing] = [shown(model.shape), model.spacing && shown(model.spacing)];
  const extent = model.extent && { min: shown(model.extent.min), max: shown(model.extent.max) };
  const axisNames = profile ? ['z'] : [['x'], ['x', 'z'], ['x', 'y', 'z']][shape.length - 1];
  const indices = { min: shape.map(() => 0), max: shape.map((count) => count - 1) };
  return {
    values,
    grid: { ...(extent ?? indices), points: shape },
    axisNames,
    facts: {
      name: basename(file),
      format: profile ? `${format}, a depth profile (resampled)` : format,
      columns,
      shape,
      spacing,
      extent,
      range,
    },
  };
}

/** The extremes of a model between its samples too, where a spline may pass them: a pair for each batch of points. */
function* finerExtremes(coefficient: Coefficient, grid: Grid): Generator<readonly number[]> {
  const steps = grid.min.map((_, axis) => (grid.max[axis] - grid.min[axis]) / coefficient.model!.spacing[axis]);
  const varying = steps.map((count, axis) => (Number.isFinite(coefficient.model!.extent.min[axis]) ? count : 0));
  const room = (RANGE_POINTS / product(varying.map((count) => count + 1))) ** (1 / varying.length);
  const finer = Math.max(1, Math.min(RANGE_REFINEMENT, Math.floor(room)));
  const fine = { ...grid, points: varying.map((count) => Math.round(count) * finer + 1) };
  for (let first = 0, total = product(fine.points); first < total; first += BATCH)
    yield rangeOf([evaluateAt(coefficient, gridPoints(fine, first, Math.min(BATCH, total - first)))]) ?? [];
}

/** Each coefficient over its model, and where it has none, over the region that the problem uses. */
export function viewMedium(problem: Problem): ModelView[] {
  const view = problemView(problem);
  const most = SAMPLES[problem.dimension - 1];
  return Object.entries(problem.medium).map(([name, coefficient]) => {
    const { model } = coefficient;
    const sides = view.min.map((low, axis) => {
      const steps = model ? (model.extent.max[axis] - model.extent.min[axis]) / model.spacing[axis] : 0;
      return model && steps > 0 && Number.isFinite(steps)
        ? { min: model.extent.min[axis], max: model.extent.max[axis], samples: Math.round(steps) + 1 }
        : { min: low, max: view.max[axis], samples: undefined };
    });
    const extent = { min: sides.map(({ min }) => min), max: sides.map(({ max }) => max) };
    const grid: Grid = { ...extent, points: sides.map(({ samples = most }) => Math.min(samples, most)) };
    const values = sampleWithin(coefficient, grid, problem.boundaries);
    const gridded = model && {
      shape: sides.map(({ samples = 1 }) => samples),
      spacing: model.spacing,
      smooth: model.smooth,
    };
    return {
      values,
      grid,
      axisNames: problem.axisNames,
      boundaries: problem.boundaries,
      facts: { name, ...gridded, extent, range: rangeOf([values, ...(model ? finerExtremes(coefficient, grid) : [])]) },
    };
  });
}
