import {
  boxCentre,
  type Grid,
  gridSpacing,
  LimitError,
  memoryFiles,
  pointAt,
  type Points,
  type Problem,
  type ProblemInput,
  type Receivers,
  type Units,
  product,
  toPlainError,
  UnsupportedError,
} from '@frozenwave/core';
import { createSolver } from '@frozenwave/frozenwave';
import { readModel } from '@frozenwave/io';
import { expectedPhaseSteps, FieldPainter, sampleWithin, traceModes, unitsOf } from '@frozenwave/plot';
import type { Scene, SceneAnswer, SceneReply, Scenes, SceneRequest } from './scene.js';

/** The page keeps every snapshot of each method. */
const MOST_VALUES = 2 ** 24;
const RAY_STEPS = 120;
const MOST_RAY_SOURCES = 4;

function checkSize({ grid, times, receivers, shot, components }: Problem): void {
  if (shot)
    throw new UnsupportedError(
      'shots',
      'the playground shows one experiment. Give one shot as `sources`, or use the command line.',
    );
  const width = components?.length ?? 1;
  const snapshots = width * times.length * product(grid?.points ?? []);
  const traces = receivers ? width * receivers.points.count * receivers.samples : 0;
  if (snapshots + traces > MOST_VALUES)
    throw new LimitError(
      snapshots > traces ? 'grid.points' : 'receivers',
      `the result has ${snapshots + traces} values, past the playground's limit of ${MOST_VALUES}. Ask for fewer, or use the command line.`,
    );
}

function tracesScene(
  { axisNames, components, duration }: Problem,
  { points, samples }: Receivers,
  units: Units,
): Scene {
  const quantities = components
    ? [...components.map((name) => ({ name, title: `${name} component` })), { name: 'magnitude', title: 'magnitude' }]
    : [];
  return {
    min: [0.5, 0],
    max: [points.count + 0.5, duration],
    points: [points.count, samples],
    axes: [{ label: 'receiver' }, { label: 't', unit: units.time }],
    layout: { axisNames, components },
    quantities,
    downward: true,
    first: 0,
    strides: [samples, 1],
    times: [],
    duration,
    notes: [],
    rays: [],
    planes: [],
    sources: [],
    receivers: [],
  };
}

function fieldScene(problem: Problem, grid: Grid, units: Units): Scene {
  const { times, duration, receivers, dimension, axisNames, components, boundaries = [] } = problem;
  // In 3-D: the plane of a flat grid, or else the section through the middle of y.
  const across = dimension === 3 ? ([0, 2].find((axis) => grid.points[axis] === 1) ?? 1) : -1;
  const shown = <T>(list: readonly T[]): T[] => list.filter((_, axis) => axis !== across);
  const placesOf = (points: Points): number[][] =>
    Array.from({ length: points.count }, (_, index) => shown(pointAt(points, index)));
  const plane = { min: [...grid.min], max: [...grid.max], points: [...grid.points] };
  if (across >= 0) {
    plane.min[across] = plane.max[across] = grid.min[across] + (grid.points[across] >> 1) * gridSpacing(grid)[across];
    plane.points[across] = 1;
  }
  const varying = Object.entries(problem.medium).find(([, { constant }]) => constant === undefined);
  const strides = grid.points.map((_, axis) => product(grid.points.slice(axis + 1)));

  const layout = { axisNames, grid, components };
  const start = problem.sources.at(0)?.at ?? boxCentre(problem.initial?.support ?? grid);
  const { list, aliased, notes } = new FieldPainter(layout, !problem.real, { scene: problem, medium: false }).views([
    { peak: 1, index: [], phaseSteps: expectedPhaseSteps(problem, grid)(start) },
  ]);
  // The rays of an array would only hide the beam that its elements form together.
  const paths =
    problem.sources.length > MOST_RAY_SOURCES
      ? []
      : traceModes(problem, { count: dimension === 1 ? 16 : 32, steps: RAY_STEPS });
  const modes = [...new Set(paths.map(({ mode }) => mode))];
  return {
    min: shown(plane.min),
    max: shown(plane.max),
    points: shown(plane.points),
    axes: shown(axisNames).map((label) => ({ label, unit: units.length })),
    layout,
    quantities: list.flatMap(({ quantity: { name, title } }) => (name && title ? [{ name, title }] : [])),
    downward: shown(axisNames)[1] === 'z',
    first: across < 0 ? 0 : (grid.points[across] >> 1) * strides[across],
    strides: shown(strides),
    times,
    duration,
    aliased,
    notes,
    medium: varying && { name: varying[0], values: sampleWithin(varying[1], plane, boundaries) },
    rays: paths.map((path) => ({
      times: Array.from(path.times),
      places: placesOf(path.points),
      mode: modes.indexOf(path.mode),
    })),
    planes: boundaries.flatMap((one) =>
      one.axis === across ? [] : [{ ...one, axis: shown([0, 1, 2]).indexOf(one.axis) }],
    ),
    sources: problem.sources.map(({ at }) => shown(at)),
    receivers: receivers ? placesOf(receivers.points) : [],
  };
}

function scenesOf(problem: Problem, input: ProblemInput): Scenes {
  checkSize(problem);
  const { grid, times, receivers, axisNames, duration } = problem;
  const units = unitsOf({ axisNames, problem: input, times: [duration] }, {});
  return {
    field: grid && times.length > 0 ? fieldScene(problem, grid, units) : undefined,
    traces: receivers && tracesScene(problem, receivers, units),
    timeUnit: units.time,
  };
}

async function answer(request: SceneRequest): Promise<SceneAnswer> {
  if ('problem' in request) {
    const { problem, files, methods } = request;
    const solver = createSolver({ plugins: [memoryFiles(files)] });
    if (!methods) return scenesOf(await solver.prepare(problem), problem);
    const checks = await Promise.allSettled(methods.map((method) => solver.check(problem, { method })));
    return methods.filter((_, index) => checks[index].status === 'fulfilled');
  }
  const bytes = new Uint8Array(await request.model.arrayBuffer());
  const { shape, profile, range, spacing, origin } = await readModel(
    bytes,
    { file: request.model.name },
    { key: 'medium.speed' },
  );
  return { shape, profile, range, spacing, origin };
}

const reply = (message: SceneReply): void => self.postMessage(message);
self.onmessage = ({ data }: MessageEvent<SceneRequest>) =>
  void answer(data).then(
    (value) => reply({ answer: value }),
    (error: unknown) => reply({ error: toPlainError(error) }),
  );
